//! A plan's tree, node by node. `tests/differential` walks it in the same way.

use super::{Constants, markers, number, pipeline, select_arm, set, states, variable};
use fsa_compiler::{Extraction, Extractor, Loop, Strategy};
use proc_macro2::{Ident, TokenStream};

/// What a fragment reads.
#[derive(Clone)]
pub(super) struct Site {
    /// The input, as `&[u8]`.
    pub(super) bytes: Ident,
    /// The offset to start at.
    pub(super) from: TokenStream,
    /// An iterator's `&mut Scratch`.
    pub(super) scratch: Ident,
    /// The `Tags` to fill in.
    pub(super) tags: Ident,
    /// Whether a cursor's input is partial.
    pub(super) is_partial: Ident,
}

impl Site {
    pub(super) fn new(from: TokenStream) -> Self {
        let [bytes, scratch, tags, is_partial] =
            ["bytes", "scratch", "tags", "is_partial"].map(variable);
        Self { bytes, from, scratch, tags, is_partial }
    }
}

/// A `Result<Found, Miss>`.
pub(super) fn find(strategy: &Strategy, site: &Site, constants: &mut Constants) -> TokenStream {
    let (Site { bytes, from, scratch, .. }, runtime) = (site, constants.runtime.clone());
    let outcome = |scan: TokenStream| code!(#runtime::Scan::outcome(&#scan));
    match strategy {
        Strategy::Call(call) => {
            let method = constants.method(call);
            if call.target.resumes() {
                code!(#method(#bytes, #runtime::Resume { from: #from, pause: #runtime::NEVER }, #scratch))
            } else {
                code!(#method(#bytes))
            }
        }
        Strategy::Pipeline(own) => pipeline::find(own, site, constants),
        Strategy::Branches(own) => set::by_branches(own, site, constants),
        Strategy::WholeCode(coded) => outcome(states::whole(&coded.code, bytes, constants)),
        Strategy::PrefixCode(coded) => outcome(states::scan(&coded.code, bytes, from, constants)),
        Strategy::Token { code, table } => {
            let scan = states::scan(&code.code, bytes, from, constants);
            let engine = constants.engine(table.target.spelling().0, &table.tables);
            let (words, recall, depth) =
                (&constants.scratch_words, &constants.recall_bytes, number(table.sizes.depth));
            match table.target {
                Loop::AskingNext => {
                    code!(#engine.token::<#words, #recall, #depth>(#bytes, #from, #scratch, #[inline(always)] |__fsa_asker| #scan))
                }
                _ => code!(#engine.token(#bytes, #from, #scratch, #[inline(always)] || #scan)),
            }
        }
        Strategy::ThenGroups { find: inner, extractors } => {
            let (inner, places) = (find(inner, site, constants), &site.tags);
            let extract = extract_by_arm(extractors, site, &code!(&mut #places.0), constants);
            code!({ let __fsa_outcome = #inner; #extract __fsa_outcome })
        }
        Strategy::Keywords { rest, hosts, table } => {
            let (rest, keywords) =
                (find(rest, site, constants), constants.engine("Keywords", &table.tables));
            let hosts = hosts.iter().map(|host| number(host.0));
            code!({
                let __fsa_outcome = #rest;
                match __fsa_outcome {
                    ::core::result::Result::Err(_) #(| ::core::result::Result::Ok(#runtime::Found { arm: #runtime::Arm(#hosts), .. }))* => #keywords.refine(#bytes, #from, __fsa_outcome),
                    _ => __fsa_outcome,
                }
            })
        }
        Strategy::PlainTokens { table, rest } => {
            let (rest, plain) =
                (find(rest, site, constants), constants.engine("PlainTokens", &table.tables));
            code!(#plain.token(#bytes, #from, #scratch, #[inline(always)] |#bytes, #from, #scratch| #rest))
        }
        Strategy::ByCursor { complete, partial } => {
            let (complete, partial, is_partial) =
                (find(complete, site, constants), find(partial, site, constants), &site.is_partial);
            code!(match #is_partial { true => #partial, false => #complete })
        }
        Strategy::Groups(extractor) => {
            let arm = extract(extractor, site, &code!(0), &code!(#bytes.len()), constants);
            code!(#runtime::whole_match(#bytes, #arm))
        }
        Strategy::ByLength { lengths, within, otherwise } => {
            let (within, otherwise) =
                (find(within, site, constants), find(otherwise, site, constants));
            let (least, most) = (*lengths.start(), *lengths.end());
            let lengths = if most < usize::MAX { code!(#least..=#most) } else { code!(#least..) };
            code!(match #bytes.len() { #lengths => #within, _ => #otherwise })
        }
        Strategy::Markers { markers, decides_misses, otherwise } => {
            let (verdict, is_match) =
                (markers::decide(markers, bytes, &runtime), variable("is_match"));
            let decided = if *decides_misses { code!(#is_match) } else { code!(#is_match @ true) };
            let answer = outcome(
                code!(#runtime::Scan::whole(#is_match.then_some(#runtime::Arm(0)), #bytes.len())),
            );
            let otherwise = find(otherwise, site, constants);
            code!(match #verdict { ::core::option::Option::Some(#decided) => #answer, _ => #otherwise })
        }
        Strategy::Locate { quick, exact } => {
            let (quick, exact) = (find(quick, site, constants), find(exact, site, constants));
            code!(match #quick { ::core::result::Result::Err(_) => #exact, __fsa_found => __fsa_found })
        }
        Strategy::Fail => {
            code!(::core::result::Result::<#runtime::Found, _>::Err(#runtime::Miss(#bytes.len())))
        }
        Strategy::AtStart(inner) => {
            let (inner, none) =
                (find(inner, site, constants), find(&Strategy::Fail, site, constants));
            code!(match #from { 0 => #inner, _ => #none })
        }
        Strategy::OutOfLine(inner) => {
            let inner = find(inner, site, constants);
            code!(#runtime::out_of_line(#bytes, #[inline(always)] |#bytes| #inner))
        }
    }
}

/// A `Result<Arm, Miss>` for the bytes from `start` to `end`, which also fills in the tags.
pub(super) fn extract(
    extractor: &Extractor,
    site: &Site,
    start: &TokenStream,
    end: &TokenStream,
    constants: &mut Constants,
) -> TokenStream {
    let Site { bytes, tags, .. } = site;
    match &extractor.engine {
        Extraction::Code(coded) => {
            states::groups(&coded.code, extractor.tags, site, [start, end], constants)
        }
        Extraction::Call(call) => {
            let method = constants.method(call);
            let scratch = extractor.recalls().then_some(&site.scratch);
            code!(#method(#bytes, #start, #end, &mut #tags.0, #scratch))
        }
    }
}

/// If `__fsa_outcome` is a match, copies its groups to the slice `places`.
pub(super) fn extract_by_arm(
    extractors: &[Option<Extractor>],
    site: &Site,
    places: &TokenStream,
    constants: &mut Constants,
) -> TokenStream {
    let (own, found) = (Site { tags: variable("own"), ..site.clone() }, variable("found"));
    let of_arm = |extractor: &Option<Extractor>| {
        let Some(extractor) = extractor else { return code!({}) };
        let extract = extract(extractor, &own, &code!(#found.start), &code!(#found.end), constants);
        let (declaration, tags) = (declare_tags(&own, extractor.tags, constants), &own.tags);
        code!({ #declaration let _ = #extract; #tags.copy_to(#places); })
    };
    let extract = select_arm(code!(#found.arm), extractors.iter().map(of_arm));
    code!(if let ::core::result::Result::Ok(#found) = __fsa_outcome { #extract })
}

pub(super) fn declare_tags(site: &Site, count: usize, constants: &Constants) -> TokenStream {
    let (tags, runtime) = (&site.tags, &constants.runtime);
    code!(let mut #tags = #runtime::Tags::<#count>::unset();)
}

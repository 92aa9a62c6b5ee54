//! The body of a function that moves a cursor.
//!
//! An arm may move the cursor further, and then leave by `?`, `return` or `continue`. So the arms stand
//! in a block, as an iterator's do, and the cursor is looked at again after every way out of it.

use super::function::Body;
use super::strategy::{self, Site};
use super::variable;
use crate::parse::{Access, Delivery, Shape, mentions};
use fsa_compiler::{Mode, Optimize, USUAL_BEHIND, decodes_bytes, fingerprint, reach_behind};
use proc_macro2::TokenStream;
use quote::ToTokens;
use std::hash::{DefaultHasher, Hash, Hasher};

impl Body<'_> {
    /// Whether an arm's expression can reach the cursor.
    pub(super) fn moves_cursor(&self, body: &impl ToTokens) -> bool {
        self.function.access == Access::Cursor
            && mentions(&body.to_token_stream(), &[&self.function.parameter.to_string()])
    }

    pub(super) fn at_cursor(&mut self) -> TokenStream {
        let (runtime, cursor, request) =
            (self.runtime.clone(), &self.function.parameter, &self.matcher.request);
        // For speed, a search also keeps its prefilter's candidates and its budget, and a lexer its block.
        let remembers = self.matcher.plan.scratch_words() + self.matcher.plan.recall_bytes() > 0
            || (request.mode != Mode::Prefix && request.optimize == Optimize::Speed);
        let matcher = if remembers || request.mode == Mode::Search {
            let hash = self.definition_hash();
            let place = code!(::core::concat!(
                ::core::module_path!(),
                ::core::line!(),
                " ",
                ::core::column!()
            ));
            code!(const { #runtime::MatcherId::new(#hash, #place) })
        } else {
            code!(#runtime::MatcherId::SOLE)
        };
        let sight = if request.arms.iter().any(|arm| decodes_bytes(&arm.pattern)) {
            code!(WholeCharacters)
        } else {
            code!(All)
        };
        let reaches = request.arms.iter().map(|arm| reach_behind(&arm.pattern));
        let behind = match reaches.map(|reach| reach.unwrap_or(usize::MAX)).max().unwrap_or(0) {
            0..=USUAL_BEHIND => None,
            bytes @ ..0x8000 => Some(code!(#bytes)),
            _ => Some(code!(::core::primitive::usize::MAX)),
        };
        let behind =
            behind.map(|bytes| code!(#runtime::Visit::looks_behind(&mut *#cursor, #bytes);));
        let visit = code! {
            #behind
            let __fsa_origin = #runtime::Visit::origin(&*#cursor);
            let mut __fsa_visit = #runtime::Visit::new(#matcher, #runtime::Sight::#sight);
        };
        let (opening, step) = (self.opening(), self.visit(remembers));
        if self.function.returns.shape == Shape::Bool {
            return code!(#visit #opening #step.is_ok());
        }

        let (value, early) = (self.of_match(&variable("found")), self.too_early());
        let outcomes = if request.mode == Mode::Lex {
            let unmatched = self.unmatched_symbol();
            code! {
                ::core::option::Option::Some(::core::result::Result::Ok(__fsa_found)) => __fsa_found,
                ::core::option::Option::Some(::core::result::Result::Err(__fsa_error)) => if #runtime::is_final(&__fsa_error) { #unmatched } else { #early },
                ::core::option::Option::None => break,
            }
        } else {
            let fallback = self.of_no_match().map(|value| code!(::core::result::Result::Err(__fsa_error) if #runtime::is_final(&__fsa_error) => return #value,));
            let miss = if self.matcher.expectations.is_some() {
                let explained =
                    self.mismatch(code!(__fsa_error), code!(#runtime::Visit::offset(&*#cursor)));
                code!(return #explained)
            } else {
                early.clone()
            };
            code!(::core::result::Result::Ok(__fsa_found) => __fsa_found, #fallback ::core::result::Result::Err(__fsa_error) => #miss,)
        };
        let after_arm =
            code!(::core::result::Result::Err(__fsa_error) = __fsa_visit.after_arm(&mut *#cursor));
        let is_moved = self.matcher.attribute.bodies().any(|body| self.moves_cursor(body));
        let inside = is_moved.then(|| code!(if let #after_arm { #early }));
        let block = self.item_of(
            code!(#inside #opening let __fsa_found = match #step { #outcomes }; return #value;),
        );
        let (item, late) = match (&self.function.returns.shape, self.function.returns.delivery) {
            (Shape::Token, Delivery::Result) => {
                let failure = self.unmatched(code!(__fsa_error));
                (block, code!(return ::core::option::Option::Some(#failure)))
            }
            (Shape::Token, _) => (block, code!(return ::core::option::Option::None)),
            _ => (
                code!(match #block { ::core::option::Option::Some(__fsa_item) => __fsa_item, _ => #runtime::never() }),
                early,
            ),
        };
        let (source, after) =
            (self.declare_input(code!(#cursor.source())), is_moved.then_some(after_arm));
        let outside = after.map(|after_arm| code!(if let #after_arm { #source #late }));
        code!(#visit let __fsa_item = #item; #outside __fsa_item)
    }

    /// With its place, this tells the function from all others. Equal definitions in one place match alike.
    fn definition_hash(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        let (name, request) = (&self.function.outline.signature.ident, &self.matcher.request);
        format!("{name} {:?}", (request.mode, request.ties, request.optimize, request.engine))
            .hash(&mut hasher);
        self.matcher.plan.table_bytes().hash(&mut hasher);
        request.arms.iter().for_each(|arm| fingerprint(&arm.pattern, &mut hasher));
        hasher.finish()
    }

    fn opening(&self) -> TokenStream {
        let (runtime, cursor, is_partial) =
            (&self.runtime, &self.function.parameter, &self.site.is_partial);
        let (library, tags) = (&self.constants.library, self.declare_tags());
        let input = self.declare_input(code!(#library::Cursor::source(&*#cursor)));
        code!(#input let #is_partial = #runtime::Visit::is_partial(&*#cursor); #tags)
    }

    /// The call of the `Visit`'s step. Unless it `remembers`, the cursor's memory is left alone.
    fn visit(&mut self, remembers: bool) -> TokenStream {
        let (runtime, cursor) = (self.runtime.clone(), &self.function.parameter);
        if remembers {
            self.constants.scratch_words = code!({ #runtime::CURSOR_ROOM });
            self.constants.recall_bytes = code!({ #runtime::CURSOR_RECALL });
        }
        let (find, own) = (self.find(), self.declare_scratch().filter(|_| !remembers));
        let Site { bytes, from, scratch, .. } = &self.site;
        let find = code!(#[inline(always)] |#bytes, #from, #scratch| { #own #find });
        match self.matcher.request.mode {
            Mode::Lex => code!(__fsa_visit.token(&mut *#cursor, #find)),
            Mode::Search => {
                let unfinished = match &self.matcher.plan.unfinished {
                    Some(unfinished) => strategy::find(unfinished, &self.site, &mut self.constants),
                    None => {
                        code!(::core::result::Result::Ok(#runtime::Found::new(#from, #bytes.len(), #runtime::Arm(0))))
                    }
                };
                let fresh = self.fresh_scratch();
                code!(__fsa_visit.search(&mut *#cursor, #find, |#bytes, #from| { let #scratch = &mut #fresh; #unfinished }))
            }
            Mode::Prefix | Mode::Whole => code!(__fsa_visit.prefix(&mut *#cursor, #find)),
        }
    }

    fn of_no_match(&mut self) -> Option<TokenStream> {
        let (runtime, cursor) = (&self.runtime, &self.function.parameter);
        let offset = code!(#runtime::Visit::offset(&*#cursor));
        self.of_fallback(&code!(#offset..#offset))
    }

    /// Leaves with `__fsa_error`, or with no match where there is no room for an error.
    fn too_early(&mut self) -> TokenStream {
        let value = match (&self.function.returns.shape, self.function.returns.delivery) {
            (Shape::Token, Delivery::Plain) => return code!(break),
            (_, Delivery::Plain) => self.of_no_match().unwrap_or_default(),
            _ => self.unmatched(code!(__fsa_error)),
        };
        code!(return #value)
    }
}

//! A matcher function: its frame, and the body of one that looks once.

use super::strategy::{self, Site};
use super::{Constants, docs, number, set, slice_type, variable};
use crate::parse::{Access, Delivery, Function, Job, Shape};
use crate::plan::Matcher;
use fsa_compiler::Input;
use fsa_compiler::Root;
use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;
use syn::{GenericArgument, PathArguments, ReturnType, Type};

/// For an inline matcher, it is the arm of a `match` on a reference to the input.
pub(super) fn expand(
    matcher: &Matcher,
    function: &Function,
    mut constants: Constants,
) -> TokenStream {
    constants.scratch_words = number(matcher.plan.scratch_words()).into_token_stream();
    let resumes = function.access == Access::Cursor
        || !matches!(function.returns.shape, Shape::Bool | Shape::Single);
    let from = if resumes && matcher.attribute.options.job() != Job::Each {
        variable("from").into_token_stream()
    } else {
        code!(0)
    };
    let mut writer = Body::new(matcher, function, from, constants);
    let parameter = &function.parameter;
    let opening =
        (function.access == Access::Slice).then(|| writer.declare_input(code!(#parameter)));
    let body = match &function.returns.shape {
        _ if function.access == Access::Cursor => writer.at_cursor(),
        Shape::Bool | Shape::Single | Shape::Token => writer.once(),
        Shape::Iterator => writer.iterate(),
        Shape::Rewritten(target) => match &matcher.plan.root {
            Root::Transducer(plan) => writer.transduce(plan, target),
            _ => writer.rewrite(target),
        },
    };
    if function.access == Access::Inline {
        let (slice, items, notices) =
            (slice_type(function.input), writer.constants.items(), &matcher.notices);
        let opening =
            writer.declare_input(code!({ let __fsa_slice: #slice = &#parameter[..]; __fsa_slice }));
        return code!(#parameter => { #notices #items #opening #body });
    }
    let body = writer.with_probes(body);

    let (attributes, visibility) = (&function.outline.attributes, &function.outline.visibility);
    let mut signature = function.outline.signature.clone();
    if let ReturnType::Type(_, returned) = &mut signature.output {
        capture_lifetimes(returned);
    }
    let (docs, items, notices) =
        (docs::describe(matcher), writer.constants.items(), &matcher.notices);
    code! {
        #(#attributes)*
        #docs
        #visibility #signature {
            #notices
            #items
            #opening
            #body
        }
    }
}

/// Gives `impl` this crate's edition, in which the iterator may borrow the input without `+ '_`.
fn capture_lifetimes(returned: &mut Type) {
    match returned {
        Type::ImplTrait(opaque) => {
            opaque.impl_token.span = Span::call_site().located_at(opaque.impl_token.span)
        }
        Type::Group(group) => capture_lifetimes(&mut group.elem),
        Type::Path(path) => {
            if let Some(PathArguments::AngleBracketed(arguments)) =
                path.path.segments.last_mut().map(|last| &mut last.arguments)
                && let Some(GenericArgument::Type(inner)) = arguments.args.first_mut()
            {
                capture_lifetimes(inner)
            }
        }
        _ => {}
    }
}

/// What writes a function's body. `values`, `iterator`, `cursor` and `rewrite` add to it.
pub(super) struct Body<'a> {
    pub(super) matcher: &'a Matcher,
    pub(super) function: &'a Function,
    /// The input, as the user's type.
    pub(super) input: Ident,
    pub(super) site: Site,
    pub(super) runtime: TokenStream,
    pub(super) constants: Constants,
    /// The name and the question of each `MaybeEmpty`.
    pub(super) probes: Vec<(Ident, TokenStream)>,
    /// In an arm of frames: the record of each group.
    pub(super) homes: Option<Vec<usize>>,
}

impl<'a> Body<'a> {
    /// `from` is the offset at which it looks.
    pub(super) fn new(
        matcher: &'a Matcher,
        function: &'a Function,
        from: TokenStream,
        constants: Constants,
    ) -> Self {
        let (input, site, runtime) =
            (variable("input"), Site::new(from), constants.runtime.clone());
        Self { matcher, function, input, site, runtime, constants, probes: Vec::new(), homes: None }
    }

    pub(super) fn declare_input(&self, source: TokenStream) -> TokenStream {
        let (input, bytes) = (&self.input, &self.site.bytes);
        let as_bytes = (self.function.input == Input::Text).then(|| code!(.as_bytes()));
        code!(let #input = #source; let #bytes: &[::core::primitive::u8] = #input #as_bytes;)
    }

    /// Declares the tags, if it is the search for a match that fills them in.
    pub(super) fn declare_tags(&self) -> Option<TokenStream> {
        let plan = &self.matcher.plan;
        let is_needed = plan.tags() > 0 && plan.extractors.iter().all(Option::is_none);
        is_needed.then(|| strategy::declare_tags(&self.site, plan.tags(), &self.constants))
    }

    pub(super) fn fresh_scratch(&self) -> TokenStream {
        let (runtime, words) = (&self.runtime, &self.constants.scratch_words);
        let recall = &self.constants.recall_bytes;
        code!(#runtime::Scratch::<#words, #recall>::fresh())
    }

    /// Declares the memory of a search that no other follows, if its loop takes one.
    pub(super) fn declare_scratch(&self) -> Option<TokenStream> {
        let (scratch, fresh) = (&self.site.scratch, self.fresh_scratch());
        self.matcher.plan.takes_scratch().then(|| code!(let #scratch = &mut #fresh;))
    }

    /// A `Result<Found, Miss>`.
    pub(super) fn find(&mut self) -> TokenStream {
        match &self.matcher.plan.root {
            Root::Function(strategy) => strategy::find(strategy, &self.site, &mut self.constants),
            Root::Set(own) => {
                set::first_rule(own, self.matcher.request.failure, &self.site, &mut self.constants)
            }
            _ => unreachable!("a function is planned as one"),
        }
    }

    fn once(&mut self) -> TokenStream {
        let (find, scratch, tags, found) =
            (self.find(), self.declare_scratch(), self.declare_tags(), variable("found"));
        if self.function.returns.shape == Shape::Bool {
            return code!(#scratch ::core::result::Result::is_ok(&#find));
        }
        let mismatch = if self.function.input == Input::Text {
            code!(text_mismatch)
        } else {
            code!(bytes_mismatch)
        };
        let (runtime, bytes) = (self.runtime.clone(), self.site.bytes.clone());
        let value = self.of_match(&found);
        let miss = self.of_fallback(&code!(0..#bytes.len())).unwrap_or_else(|| {
            self.mismatch(code!(#runtime::#mismatch(#bytes, __fsa_miss)), code!(0))
        });
        code! {
            #scratch
            #tags
            let __fsa_outcome = #find;
            match __fsa_outcome {
                ::core::result::Result::Ok(#found) => #value,
                ::core::result::Result::Err(__fsa_miss) => #miss,
            }
        }
    }

    /// A probe is asked once the body has settled its type.
    pub(super) fn with_probes(&self, body: TokenStream) -> TokenStream {
        let (runtime, (names, questions)): (_, (Vec<_>, Vec<_>)) =
            (&self.runtime, self.probes.iter().cloned().unzip());
        if names.is_empty() {
            return body;
        }
        let module = super::importable(runtime);
        // `never` could not stand for an opaque type.
        code! {
            #(let #names = #runtime::MaybeEmpty::UNKNOWN;)*
            if true { return { #body }; }
            use #module::Harmless as _;
            #(#questions)*
            #runtime::diverge()
        }
    }

    pub(super) fn gives_results(&self) -> bool {
        self.function.returns.delivery == Delivery::Result
    }
}

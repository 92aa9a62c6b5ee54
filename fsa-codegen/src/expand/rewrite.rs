//! The body of a function that copies its input with the matches replaced.

use super::function::Body;
use super::variable;
use crate::diagnostic::{mistake, placed_at};
use crate::parse::{Target, map_tails};
use fsa_compiler::Input;
use proc_macro2::{Ident, TokenStream};
use syn::Expr;

impl Body<'_> {
    pub(super) fn rewrite(&mut self, target: &Target) -> TokenStream {
        let (position, next, write) =
            (self.declare_position(), self.next_match(), self.of_match(&variable("found")));
        let (runtime, input) = (&self.runtime, &self.input);
        let module = super::importable(runtime);
        let into = |sink: TokenStream| {
            code! {
                use #module::ByDisplay as _;
                let mut __fsa_rewriter = #runtime::Rewriter::new(#input, #sink);
                #position
                while !__fsa_rewriter.has_failed() {
                    #next
                    let #runtime::Replaced = #write;
                }
            }
        };
        match target {
            Target::Display => {
                let copy = into(
                    code!(#runtime::Formatted(__fsa_formatter, ::core::result::Result::Ok(()))),
                );
                code!(#runtime::deferred(move |__fsa_formatter| { #copy __fsa_rewriter.finish().1 }))
            }
            Target::Buffer(buffer, written) => {
                let copy = into(code!(#runtime::Buffer::new(#buffer)));
                let filled = self.filled(code!(__fsa_rewriter.finish()), *written);
                code!(#copy #filled)
            }
            Target::Cow | Target::Owned => {
                let copy = into(code!(#runtime::heap_for(#input)));
                let output = self.delivered(if *target == Target::Cow {
                    code!(__fsa_rewriter.into_cow())
                } else {
                    code!(__fsa_rewriter.finish())
                });
                self.with_alloc(code!({ #copy #output }))
            }
        }
    }

    /// The result for `buffer`, whose filled part is returned as `written`.
    pub(super) fn filled(&self, buffer: TokenStream, written: Input) -> TokenStream {
        let filled = if written == Input::Text { code!(into_text) } else { code!(into_bytes) };
        let (success, failure) =
            (self.delivered(code!(__fsa_output)), self.failure(code!(__fsa_error)));
        code! {
            match #buffer.#filled() {
                ::core::result::Result::Ok(__fsa_output) => #success,
                ::core::result::Result::Err(__fsa_error) => #failure,
            }
        }
    }

    pub(super) fn with_alloc(&self, body: TokenStream) -> TokenStream {
        let help = r#"add `features = ["alloc"]` to the dependency, or write to a buffer"#;
        let refusal = mistake(
            &self.function.returns.tokens,
            "this type needs the feature `alloc` of `fsa`",
            help,
        )
        .into_compile_error();
        let runtime = &self.runtime;
        code!(#runtime::with_alloc!(#body, #refusal))
    }

    /// `body`, with its value written in place of `span`.
    pub(super) fn written(&self, body: &Expr, span: &TokenStream) -> Expr {
        let runtime = &self.runtime;
        let method = if self.function.input == Input::Text { "write_text" } else { "write_bytes" };
        map_tails(body, &|tail| {
            let method = Ident::new(method, placed_at(tail));
            code!({ let __fsa_replaced = #runtime::Replacement(&(#tail)).#method(__fsa_rewriter.replace(#span)); __fsa_replaced })
        })
    }
}

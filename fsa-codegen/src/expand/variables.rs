//! An arm's variables, each converted from its group.

use super::function::Body;
use super::{lists, number, slice_type, source_type};
use crate::diagnostic::placed_at;
use crate::parse::Typing;
use crate::validate::{Captured, Variable};
use fsa_compiler::whole_list;
use proc_macro2::{Ident, TokenStream};
use quote::quote_spanned;

impl Body<'_> {
    /// Evaluates `rest` with the variables in scope. `whole` is the span of the match. With no `failure`,
    /// the conversions must be ones that cannot fail.
    ///
    /// The compiler recurses on nested blocks and on a block's `let`s, so the variables are one tuple. To name
    /// its type at each way out would make inference cubic, so an error leaves by a block of its own.
    pub(super) fn bind(
        &self,
        variables: &[Variable],
        whole: &TokenStream,
        rest: &TokenStream,
        failure: Option<&TokenStream>,
    ) -> TokenStream {
        let can_fail = |own: &Variable| {
            failure.is_some() && (own.usage.typing != Typing::Slice || own.list.is_some())
        };
        let names = variables.iter().map(|variable| &variable.usage.variable);
        let values = variables.iter().map(|variable| {
            let converted = self.converted(variable, whole, can_fail(variable));
            if !can_fail(variable) {
                return converted;
            }
            code! {
                match #converted {
                    ::core::result::Result::Ok(__fsa_value) => __fsa_value,
                    ::core::result::Result::Err(__fsa_error) => break '__fsa_converting __fsa_error,
                }
            }
        });
        if variables.is_empty() {
            rest.clone()
        } else if variables.iter().any(can_fail) {
            code!({
                let __fsa_values = '__fsa_converted: {
                    let __fsa_error = '__fsa_converting: {
                        let __fsa_all = (#(#values,)*);
                        break '__fsa_converted ::core::result::Result::Ok(__fsa_all);
                    };
                    ::core::result::Result::Err(__fsa_error)
                };
                match __fsa_values {
                    ::core::result::Result::Ok((#(#names,)*)) => #rest,
                    ::core::result::Result::Err(__fsa_error) => #failure,
                }
            })
        } else {
            code!({ let (#(#names,)*) = (#(#values,)*); #rest })
        }
    }

    /// The variable's value, or a `Result` of it if that `can_fail`.
    fn converted(&self, variable: &Variable, whole: &TokenStream, can_fail: bool) -> TokenStream {
        let (input, tags) = (&self.input, &self.site.tags);
        let (library, slice) = (&self.constants.library, slice_type(self.function.input));
        let slice = if variable.list.is_some() { code!(#library::Spanned<#slice>) } else { slice };
        let (span, kind, slice) = match variable.captured {
            Captured::Match => (whole.clone(), "convert", slice),
            Captured::Group(group) => {
                let group = number(group);
                (code!(#tags.certain_span(#group)), "convert", slice)
            }
            Captured::OptionalGroup(group) => {
                let group = number(group);
                (
                    code!(#tags.span(#group)),
                    "convert_optional",
                    code!(::core::option::Option<#slice>),
                )
            }
        };
        let (module, arguments) = match (&self.homes, variable.captured) {
            (Some(homes), Captured::Group(group) | Captured::OptionalGroup(group)) => {
                let (home, group) = (number(homes[group]), number(group));
                let record = code!(self.state.record(#home));
                let place = if kind == "convert" {
                    code!(#group)
                } else {
                    code!(#record.has(#group).then_some(#group))
                };
                (Some(code!(parts::)), code!(#record, #place))
            }
            _ => {
                let origin = self.origin();
                (None, code!(#input, #span, #origin))
            }
        };
        let place = placed_at(&variable.usage.variable);
        let is_sure = !can_fail || variable.list.is_some();
        let function =
            Ident::new(&format!("{kind}{}", if is_sure { "_surely" } else { "" }), place);
        let runtime = TokenStream::from_iter(self.runtime.clone().into_iter().map(|mut token| {
            token.set_span(token.span().located_at(place));
            token
        }));
        let converted = quote_spanned!(place=> #runtime::#module #function(#arguments));
        let as_slice = code!({ let __fsa_slice: #slice = #converted; __fsa_slice });
        let Some(list) = &variable.list else {
            return if variable.usage.typing == Typing::Slice { as_slice } else { converted };
        };
        let function = Ident::new(&kind.replace("convert", "list"), place);
        let rest = lists::cutter_and_item(&self.matcher.lists, list, library);
        let items = code!(#library::Items<'_, _>);
        let target = match (variable.usage.is_iterated, variable.captured) {
            (false, _) => quote_spanned!(place=> _),
            (true, Captured::OptionalGroup(_)) => code!(::core::option::Option<#items>),
            (true, _) => items,
        };
        let list_of =
            quote_spanned!(place=> #runtime::lists::#function::<_, #target>(#as_slice, #rest));
        let (source, is_nested) =
            (source_type(self.function.input), whole_list(&list.item).is_some());
        if can_fail {
            list_of
        } else {
            quote_spanned!(place=> #runtime::lists::surely::<#source, _, #is_nested>(#list_of))
        }
    }
}

//! The methods of a stream that gives matches, around whichever engine finds them.

use super::function::Body;
use super::stream::Parts;
use super::{Constants, number};
use crate::parse::{Function, mentions};
use crate::plan::Matcher;
use fsa_compiler::{Mode, Root};
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::Expr;

/// Fragments that see `self`.
pub(super) struct Engine {
    /// Each field's name, type and first value.
    pub(super) fields: Vec<[TokenStream; 3]>,
    /// Statements that take `__fsa_byte`.
    pub(super) take: TokenStream,
    /// Takes the bytes of `__fsa_chunk` up to one that gives a match or leaves it dead, and gives their number.
    pub(super) take_chunk: Option<TokenStream>,
    /// The type that stands for a match, and for `__fsa_match` of that type its `Arm` and its value.
    pub(super) of_match: TokenStream,
    pub(super) arm: TokenStream,
    pub(super) value: TokenStream,
    /// The match that the last byte gave, as an `Option`.
    pub(super) latest: TokenStream,
    pub(super) is_dead: TokenStream,
    /// Starts afresh, and gives the match that held at the end.
    pub(super) finish: TokenStream,
}

pub(super) fn parts(matcher: &Matcher, constants: &mut Constants) -> Parts {
    let (Constants { library, runtime, .. }, options) =
        (constants.clone(), &matcher.attribute.options);
    let output =
        options.output.as_ref().map_or_else(|| code!(()), |output| output.value.to_token_stream());
    let binds = matcher.bindings.iter().any(|arm| !arm.variables.is_empty());
    let error = options.error.as_ref().map(|error| error.value.to_token_stream());
    let function =
        Function::of_stream(output, error.or_else(|| binds.then(|| code!(#library::Error))));
    let mut writer = Body::new(matcher, &function, code!(0), constants.clone());
    let engine = match &matcher.plan.root {
        Root::Stream(plan) => writer.stateful(plan),
        Root::Keeping(plan) => writer.keeping(plan),
        Root::Frames(plan) => writer.framed(plan),
        _ => unreachable!("a stream is planned as one"),
    };
    let Engine { fields, take, of_match, arm, value, latest, is_dead, finish, .. } = &engine;
    // An arm's `continue` finds no further match, and so gives no value.
    let value = writer.item_of(code!(let ::core::option::Option::Some(__fsa_match) = __fsa_next.take() else { break }; return #value;));
    let (value, output) = (writer.with_probes(value), &function.returns.tokens);
    *constants = writer.constants;

    let arms = matcher.attribute.arms.iter().enumerate();
    let dropped = Vec::from_iter(
        arms.filter(|(_, arm)| matches!(arm.body, Some(Expr::Continue(_))))
            .map(|(index, _)| number(index)),
    );
    let kept = (!dropped.is_empty())
        .then(|| code!(.filter(|__fsa_match| !::core::matches!(#arm.0, #(#dropped)|*))));
    let meaning = match matcher.request.mode {
        _ if options.frames.is_some() => {
            "`Match` comes on the last byte of a frame, and the next frame starts after it."
        }
        Mode::Search => {
            "`Match` comes on the byte that completes a match, and the next search starts after it."
        }
        _ => "The step describes all the input so far.",
    };
    let now = code!(self.__fsa_value(self.__fsa_latest()));
    let step = code!(#runtime::step_of(#now, #is_dead));
    Parts {
        helpers: code! {
            #[inline]
            fn __fsa_take(&mut self, __fsa_byte: ::core::primitive::u8) { #take }

            #[inline]
            fn __fsa_latest(&self) -> ::core::option::Option<#of_match> { #latest #kept }

            #[inline]
            fn __fsa_value(&self, mut __fsa_next: ::core::option::Option<#of_match>) -> ::core::option::Option<#output> { #value }
        },
        returns: [code!(#library::Step<#output>), code!(::core::option::Option<#output>)],
        push: code!(self.__fsa_take(byte); #step),
        feed: Some(feed(matcher, &engine, output, &runtime, [&now, &step])),
        finish: code!(let __fsa_last = #finish; self.__fsa_value(__fsa_last)),
        halves: Some([
            output.clone(),
            code!(self.__fsa_take(byte); self.__fsa_latest().is_some()),
            now,
        ]),
        docs: [meaning, "Ends the input, returns the match that holds there, and starts afresh."],
        fields: fields.clone(),
    }
}

fn feed(
    matcher: &Matcher,
    engine: &Engine,
    output: &TokenStream,
    runtime: &TokenStream,
    [now, step]: [&TokenStream; 2],
) -> TokenStream {
    let Engine { take_chunk, is_dead, .. } = engine;
    if let Some(take_chunk) = take_chunk.as_ref().filter(|_| matcher.request.mode == Mode::Whole) {
        return code!(let __fsa_chunk = chunk; let __fsa_used = #take_chunk; (__fsa_used, #step));
    }
    let take = match take_chunk {
        Some(take_chunk) => {
            code!(let _ = __fsa_byte; let __fsa_used = #take_chunk; __fsa_chunk = __fsa_chunk.get(__fsa_used..).unwrap_or(&[]);)
        }
        None => {
            code!(self.__fsa_take(__fsa_byte); __fsa_chunk = __fsa_chunk.get(1..).unwrap_or(&[]);)
        }
    };
    let used = code!(chunk.len().wrapping_sub(__fsa_chunk.len()));
    let may_drop = matcher.attribute.bodies().any(|body| {
        !matches!(body, Expr::Continue(_)) && mentions(&body.to_token_stream(), &["continue"])
    });
    let borrows = output.to_string().contains(['&', '\'']);
    let on_match = match (may_drop, borrows) {
        (false, _) => code!(if self.__fsa_latest().is_some() { return (#used, #step); }),
        (true, false) => {
            code!(if let __fsa_value @ ::core::option::Option::Some(_) = #now { return (#used, #runtime::step_of(__fsa_value, false)); })
        }
        // A loop cannot both return a borrow of the stream and go on, so the arm runs again for its value.
        (true, true) => code!(if #now.is_some() { return (#used, #step); }),
    };
    code! {
        let mut __fsa_chunk = chunk;
        while let [__fsa_byte, ..] = *__fsa_chunk {
            #take
            #on_match
            if #is_dead { break; }
        }
        (#used, #runtime::step_of(::core::option::Option::None, #is_dead))
    }
}

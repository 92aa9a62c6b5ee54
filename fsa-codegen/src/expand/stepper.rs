//! A stream that is one state of one automaton.

use super::function::Body;
use super::matches::Engine;
use super::{Constants, number, select_arm};
use fsa_compiler::{Mode, StreamPlan, StreamState};
use proc_macro2::{Ident, TokenStream};

/// An automaton whose state is the field `state`.
pub(super) struct Stepper {
    pub(super) field: [TokenStream; 3],
    engine: Ident,
    load: TokenStream,
    store: TokenStream,
}

impl Stepper {
    pub(super) fn new(
        StreamPlan { call, state, .. }: &StreamPlan,
        constants: &mut Constants,
    ) -> Self {
        let (initial, engine) =
            (constants.method(call), constants.engine(call.target.spelling().0, &call.tables));
        let [u8, u16, usize] =
            [code!(u8), code!(u16), code!(usize)].map(|name| code!(::core::primitive::#name));
        let (runtime, words) = (&constants.runtime, number(call.sizes.words));
        let (ty, load, store) = match state {
            StreamState::OneByte => (u8.clone(), code!(as #usize), code!(as #u8)),
            StreamState::TwoBytes => (u16.clone(), code!(as #usize), code!(as #u16)),
            StreamState::Bits => (code!(#runtime::BitState<#words>), code!(), code!()),
        };
        Self { field: [code!(state), ty, code!(#initial() #store)], engine, load, store }
    }

    /// Steps through `chunk`, and gives the bytes that it has taken.
    pub(super) fn feed(&self, chunk: TokenStream) -> TokenStream {
        let Self { engine, load, store, .. } = self;
        code!({
            let __fsa_progress = #engine.feed(self.state #load, #chunk);
            self.state = __fsa_progress.state #store;
            __fsa_progress.used
        })
    }

    pub(super) fn status(&self) -> TokenStream {
        let Self { engine, load, .. } = self;
        code!(#engine.status(self.state #load))
    }
}

impl Body<'_> {
    pub(super) fn stateful(&mut self, plan: &StreamPlan) -> Engine {
        let (stepper, runtime) = (Stepper::new(plan, &mut self.constants), self.runtime.clone());
        let (status, one) = (stepper.status(), stepper.feed(code!(&[__fsa_byte])));
        let values =
            (0..self.matcher.attribute.arms.len()).map(|arm| self.of_arm(arm, &code!(0..0)));
        Engine {
            value: select_arm(code!(__fsa_match), Vec::from_iter(values)),
            take: code!(let _ = #one;),
            take_chunk: Some(stepper.feed(code!(__fsa_chunk))),
            of_match: code!(#runtime::Arm),
            arm: code!(__fsa_match),
            latest: if self.matcher.request.mode == Mode::Search {
                code!(#status.completed)
            } else {
                code!(#status.at_end)
            },
            is_dead: code!(#status.dead),
            finish: code!({ let __fsa_last = #status.at_end; *self = Self::new(); __fsa_last }),
            fields: vec![stepper.field],
        }
    }
}

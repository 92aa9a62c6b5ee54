//! A stream of frames, which keeps the bytes of its groups.

use super::function::Body;
use super::matches::Engine;
use super::{listing, number, select_arm};
use fsa_compiler::{FramesPlan, Recognizer};
use proc_macro2::TokenStream;

impl Body<'_> {
    pub(super) fn framed(&mut self, plan: &FramesPlan) -> Engine {
        let (runtime, framing) =
            (self.runtime.clone(), self.constants.engine("Framing", &plan.framing.tables));
        let count = if plan.counts_in_a_byte() { code!(u8) } else { code!(u16) };
        let [bytes, groups, records] = [plan.bytes, plan.groups, plan.records].map(number);
        let sizes = code!(::core::primitive::#count, #bytes, #groups, #records);
        let (table, recognizer) = match &plan.recognizer {
            Recognizer::Dfa(table) => {
                let table = self.constants.engine("SparseFrames", &table.tables);
                (code!(#table), code!(FrameDfa<#sizes>))
            }
            Recognizer::Code { table, listing } => {
                let table = self.constants.engine("Listed", &table.tables);
                self.constants.code.extend(listing::blocks(listing, &runtime));
                (code!(&(#table, __FsaStatements)), code!(FrameDfa<#sizes>))
            }
            Recognizer::Nfa { table, threads } => {
                let (table, threads) =
                    (self.constants.engine("NfaFrames", &table.tables), number(*threads));
                (code!(#table), code!(FrameNfa<#sizes, #threads>))
            }
        };
        let mut values = Vec::from_iter((0..plan.homes.len()).map(|arm| self.of_frame(plan, arm)));
        values.extend(self.of_fallback(&code!(0..0)));
        Engine {
            fields: vec![[
                code!(state),
                code!(#runtime::Frames<#runtime::#recognizer>),
                code!(#runtime::Frames::START),
            ]],
            take: code!(self.state.push(#framing, #table, __fsa_byte);),
            take_chunk: None,
            of_match: code!(#runtime::Arm),
            arm: code!(__fsa_match),
            value: select_arm(code!(__fsa_match), values),
            latest: code!(self.state.latest()),
            is_dead: code!(false),
            finish: code!(self.state.finish(#framing, #table)),
        }
    }

    fn of_frame(&mut self, plan: &FramesPlan, arm: usize) -> TokenStream {
        self.homes = Some(plan.homes[arm].clone());
        let value = self.of_arm(arm, &code!(0..0));
        if !plan.can_overflow[arm] {
            return value;
        }
        let records = std::collections::BTreeSet::from_iter(&plan.homes[arm])
            .into_iter()
            .copied()
            .map(number);
        let failure = self.failure(code!(__fsa_error));
        code!(match ::core::result::Result::Ok(()) #(.and(self.state.record(#records).fits()))* {
            ::core::result::Result::Ok(()) => #value,
            ::core::result::Result::Err(__fsa_error) => #failure,
        })
    }
}

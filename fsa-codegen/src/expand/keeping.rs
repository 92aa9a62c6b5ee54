//! A stream whose arms bind, and which keeps the bytes of its match for them.

use super::function::Body;
use super::matches::Engine;
use super::stepper::Stepper;
use super::{number, select_arm, strategy};
use fsa_compiler::{KeepingPlan, Tracker};
use proc_macro2::{Ident, TokenStream};
use quote::format_ident;

impl Body<'_> {
    pub(super) fn keeping(&mut self, plan: &KeepingPlan) -> Engine {
        let (runtime, [most, ring, ages]) =
            (self.runtime.clone(), [plan.most, plan.ring, plan.ages].map(number));
        let searching = |table: Ident, state: TokenStream| {
            let take = code!(let __fsa_found = #table.push(&mut self.state, &mut self.kept, __fsa_byte); self.kept.settle(__fsa_found););
            let [latest, is_dead, at_end] = [code!(latest), code!(is_dead), code!(finish)]
                .map(|method| code!(#table.#method(&self.state, &self.kept)));
            (
                [code!(state), state.clone(), code!(<#state>::EMPTY)],
                take,
                None,
                latest,
                is_dead,
                at_end,
            )
        };
        let (state, take, take_chunk, latest, is_dead, at_end) = match &plan.tracker {
            Tracker::Whole(stream) => {
                let stepper = Stepper::new(stream, &mut self.constants);
                let [one, chunk] = [code!(&[__fsa_byte]), code!(__fsa_chunk)].map(|chunk| {
                    let feed = stepper.feed(chunk.clone());
                    code!({ let __fsa_used = #feed; self.kept.extend(#chunk, __fsa_used); __fsa_used })
                });
                let status = stepper.status();
                let found = code!(#status.at_end.map(|__fsa_arm| self.kept.all(__fsa_arm)));
                (
                    stepper.field,
                    code!(let _ = #one;),
                    Some(chunk),
                    found.clone(),
                    code!(#status.dead),
                    found,
                )
            }
            Tracker::Starts { table, slot_bits, looks_behind } => {
                let (slot, behind) =
                    (format_ident!("u{slot_bits}"), number(usize::from(*looks_behind)));
                searching(
                    self.constants.engine("Starts", &table.tables),
                    code!(#runtime::Slots<::core::primitive::#slot, #ages, #behind>),
                )
            }
            Tracker::Threads(threads) => searching(
                self.constants.engine("AgedThreads", &threads.tables),
                code!(#runtime::AgedState),
            ),
        };
        let (count, initial) =
            (if plan.counts_in_a_byte() { code!(u8) } else { code!(u16) }, state[2].clone());
        let (value, failure) = (self.of_kept(), self.failure(code!(__fsa_error)));
        Engine {
            fields: vec![
                state,
                [
                    code!(kept),
                    code!(#runtime::Kept<::core::primitive::#count, #ring, #ages>),
                    code!(#runtime::Kept::EMPTY),
                ],
            ],
            take,
            take_chunk,
            of_match: code!((#runtime::Completion, ::core::primitive::usize)),
            arm: code!(__fsa_match.0.arm),
            value: code!(match self.kept.get(__fsa_match.0, __fsa_match.1, #most) {
                ::core::result::Result::Ok(__fsa_kept) => { #value }
                ::core::result::Result::Err(__fsa_error) => #failure,
            }),
            latest: code!(#latest.map(|__fsa_found| (__fsa_found, self.kept.head()))),
            is_dead,
            finish: code!({
                let __fsa_found = #at_end;
                self.kept.settle(__fsa_found);
                let __fsa_last = __fsa_found.map(|__fsa_found| (__fsa_found, self.kept.head()));
                self.state = #initial;
                self.kept.restart();
                __fsa_last
            }),
        }
    }

    /// The result for `__fsa_kept`. Offsets count from the start of its match.
    fn of_kept(&mut self) -> TokenStream {
        let (runtime, input, bytes, tags) = (
            self.runtime.clone(),
            self.input.clone(),
            self.site.bytes.clone(),
            self.site.tags.clone(),
        );
        let (start, end, arm) =
            (code!(__fsa_kept.start), code!(__fsa_kept.end), code!(__fsa_kept.arm));
        let shared = self
            .shared_groups(&arm, &start, &end)
            .map(|groups| code!(#groups #tags.rebase(#start);));
        let mut values = Vec::new();
        for (index, extractor) in self.matcher.plan.extractors.iter().enumerate() {
            let groups = extractor.as_ref().filter(|_| shared.is_none()).map(|extractor| {
                let declare = strategy::declare_tags(&self.site, extractor.tags, &self.constants);
                let extract =
                    strategy::extract(extractor, &self.site, &start, &end, &mut self.constants);
                code!(#declare let _ = #extract; #tags.rebase(#start);)
            });
            let value = self.of_arm(index, &code!(0..#input.len()));
            values.push(code!({ #groups #value }));
        }
        let value = select_arm(arm, values);
        code!(let #bytes = __fsa_kept.bytes; let #input = #runtime::Source::part(#bytes, #start..#end); #shared #value)
    }
}

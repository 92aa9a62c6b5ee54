//! A stream whose arms bind, and which keeps the bytes of its match for them.

use super::function::Body;
use super::matches::Engine;
use super::stepper::Stepper;
use super::{number, select_arm, strategy};
use fsa_compiler::{Extractor, KeepingPlan, Tracker};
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
            Tracker::Ends { stream, .. } => {
                let stepper = Stepper::new(stream, &mut self.constants);
                let (feed, status) = (stepper.feed(code!(&[__fsa_byte])), stepper.status());
                let [latest, at_end] = [code!(completed), code!(at_end)]
                    .map(|arm| code!(#status.#arm.map(|__fsa_arm| self.kept.since_match(__fsa_arm, #most))));
                let take = code! {
                    self.kept.append(__fsa_byte, #status.completed.is_some());
                    let _ = #feed;
                    self.kept.settle_all(#latest);
                };
                let at_end = code!({ let __fsa_found = #at_end; self.kept.settle_all(__fsa_found); __fsa_found });
                (stepper.field, take, None, latest, code!(#status.dead), at_end)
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
        let (value, scratch) = (self.of_kept(), self.declare_scratch());
        let value = match &plan.tracker {
            Tracker::Ends { starts, .. } => {
                let start = self.start_of_kept(starts);
                code!({ #scratch let mut __fsa_kept = self.kept.with_past(__fsa_match.0, __fsa_match.1); __fsa_kept.start = #start; #value })
            }
            _ => {
                let failure = self.failure(code!(__fsa_error));
                code!(match self.kept.get(__fsa_match.0, __fsa_match.1, #most) {
                    ::core::result::Result::Ok(__fsa_kept) => { #scratch #value }
                    ::core::result::Result::Err(__fsa_error) => #failure,
                })
            }
        };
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
            value,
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

    /// Where the match starts, if `__fsa_kept` has all the bytes since the one before.
    fn start_of_kept(&mut self, starts: &[Extractor]) -> TokenStream {
        let (site, (start, end)) =
            (self.site.clone(), (code!(__fsa_kept.start), code!(__fsa_kept.end)));
        let of_arm = |extractor: &Extractor| {
            let declare = strategy::declare_tags(&site, extractor.tags, &self.constants);
            let (extract, tags) = (
                strategy::extract(extractor, &site, &start, &end, &mut self.constants),
                &site.tags,
            );
            code!({ #declare let _ = #extract; #tags.certain_span(0).start })
        };
        let (bytes, start) =
            (&site.bytes, select_arm(code!(__fsa_kept.arm), starts.iter().map(of_arm)));
        code!({ let #bytes = __fsa_kept.bytes; #start })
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

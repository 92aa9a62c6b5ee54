//! A stream whose arms bind, and which keeps the bytes of its match for them.

use super::function::Body;
use super::stream::{Parts, Stepper, meanings};
use super::{Constants, number, select_arm, strategy};
use crate::parse::Function;
use crate::plan::Matcher;
use fsa_compiler::{KeepingPlan, Tracker};
use proc_macro2::TokenStream;

/// Fragments that each declare `__fsa_found`, an `Option<Completion>`.
struct Finder {
    state: [TokenStream; 3],
    /// These also declare `__fsa_status`, and the second `__fsa_used`.
    push: TokenStream,
    feed: TokenStream,
    finish: TokenStream,
}

pub(super) fn parts(
    matcher: &Matcher,
    plan: &KeepingPlan,
    output: TokenStream,
    constants: &mut Constants,
) -> Parts {
    let Finder { state, push, feed, finish } = finder(plan, constants);
    let function = Function::of_frames(output, &constants.library);
    let mut writer = Body::new(matcher, &function, code!(0), constants.clone());
    let value = writer.of_frame();
    let value = writer.with_probes(value);
    *constants = writer.constants;

    let (Constants { library, runtime, .. }, result, initial) =
        (&*constants, &function.returns.tokens, state[2].clone());
    let [most, ring, ages] = [plan.most, plan.ring, plan.ages].map(number);
    let count = if plan.counts_in_a_byte() { code!(u8) } else { code!(u16) };
    let given = |is_last: bool| {
        code!(match __fsa_found {
            ::core::option::Option::Some(__fsa_found) => ::core::option::Option::Some(self.__fsa_value(__fsa_found, #is_last)),
            ::core::option::Option::None => ::core::option::Option::None,
        })
    };
    let (next, last) = (given(false), given(true));
    Parts {
        fields: vec![
            state,
            [
                code!(kept),
                code!(#runtime::Kept<::core::primitive::#count, #ring, #ages>),
                code!(#runtime::Kept::EMPTY),
            ],
        ],
        helpers: code! {
            #[inline]
            fn __fsa_value(&mut self, __fsa_found: #runtime::Completion, __fsa_is_last: ::core::primitive::bool) -> #result {
                let __fsa_frame = self.kept.frame(__fsa_found, #most, __fsa_is_last)?;
                #value
            }
        },
        returns: [code!(#library::Step<#result>), code!(::core::option::Option<#result>)],
        push: code!(#push __fsa_status.step(#next)),
        feed: Some(code!(#feed (__fsa_used, __fsa_status.step(#next)))),
        finish: code!(#finish self.state = #initial; if __fsa_found.is_none() { self.kept.restart(); } #last),
        docs: meanings(matcher.request.mode),
    }
}

fn finder(plan: &KeepingPlan, constants: &mut Constants) -> Finder {
    let (state, push, finish, idle) = match &plan.tracker {
        Tracker::Whole(stream) => {
            let stepper = Stepper::new(stream, constants);
            let found = |status| code!(let __fsa_found = #status.at_end.map(|__fsa_arm| self.kept.all(__fsa_arm)););
            let [push, feed] = [code!(&[byte]), code!(chunk)].map(|chunk| {
                let (feed, found) = (stepper.feed(chunk.clone()), found(code!(__fsa_status)));
                code!(#feed let __fsa_used = __fsa_progress.used; self.kept.extend(#chunk, __fsa_used); #found)
            });
            return Finder { push, feed, finish: found(stepper.status()), state: stepper.field };
        }
        Tracker::Generations(stream, records) => {
            let (stepper, records) =
                (Stepper::new(stream, constants), constants.engine("Generations", &records.tables));
            let (step, status) = (stepper.feed(code!(&[byte])), stepper.status());
            let push =
                code!(#step let __fsa_found = #records.push(&mut self.kept, byte, __fsa_status););
            (stepper.field, push, code!(#records.finish(&self.kept, #status)), status)
        }
        Tracker::Starts(starts) => {
            let (starts, runtime, slots) = (
                constants.engine("SparseStarts", &starts.tables),
                &constants.runtime,
                number(plan.ages),
            );
            let push = code!(let (__fsa_found, __fsa_status) = (#starts.push(&mut self.state, &mut self.kept, byte), #runtime::Status::PENDING););
            let state = [code!(state), code!([::core::primitive::u8; #slots]), code!([0; #slots])];
            (
                state,
                push,
                code!(::core::option::Option::<#runtime::Completion>::None),
                code!(#runtime::Status::PENDING),
            )
        }
        Tracker::Threads(threads) => {
            let threads = constants.engine("AgedThreads", &threads.tables);
            let push = code!(let (__fsa_found, __fsa_status) = #threads.push(&mut self.state, &mut self.kept, byte););
            let state = [code!(state), code!(::core::primitive::u8), code!(0)];
            (
                state,
                push,
                code!(#threads.finish(self.state, &self.kept)),
                code!(#threads.status(self.state, &self.kept)),
            )
        }
    };
    let feed = code! {
        let mut __fsa_rest = chunk;
        let (__fsa_found, __fsa_status) = loop {
            let [byte, ref __fsa_others @ ..] = *__fsa_rest else { break (::core::option::Option::None, #idle) };
            __fsa_rest = __fsa_others;
            #push
            if __fsa_found.is_some() || __fsa_status.dead {
                break (__fsa_found, __fsa_status);
            }
        };
        let __fsa_used = chunk.len().wrapping_sub(__fsa_rest.len());
    };
    Finder { state, push, feed, finish: code!(let __fsa_found = #finish;) }
}

impl Body<'_> {
    /// The result for `__fsa_frame`. Offsets count from the start of its match.
    fn of_frame(&mut self) -> TokenStream {
        let (runtime, input, bytes, tags) = (
            self.runtime.clone(),
            self.input.clone(),
            self.site.bytes.clone(),
            self.site.tags.clone(),
        );
        let (start, end) = (code!(__fsa_frame.start), code!(__fsa_frame.end));
        let mut values = Vec::new();
        for (index, extractor) in self.matcher.plan.extractors.iter().enumerate() {
            let groups = extractor.as_ref().map(|extractor| {
                let declare = strategy::declare_tags(&self.site, extractor.tags, &self.constants);
                let extract =
                    strategy::extract(extractor, &self.site, &start, &end, &mut self.constants);
                code!(#declare let _ = #extract; #tags.rebase(#start);)
            });
            let value = self.of_arm(index, &code!(0..#input.len()));
            values.push(code!({ #groups #value }));
        }
        let value = select_arm(code!(__fsa_frame.arm), values);
        code!(let #bytes = __fsa_frame.bytes; let #input = #runtime::Source::part(#bytes, #start..#end); #value)
    }
}

//! A program of markers as arithmetic on one word.

use super::constants::bytes;
use super::number;
use fsa_automata::__private::{Advance, Markers, Starts};
use proc_macro2::TokenStream;

/// An `Option<bool>` for all of `bytes`.
pub(super) fn decide(markers: &Markers, runtime: &TokenStream) -> TokenStream {
    let (sets, program) = (bytes(&markers.sets), advance(&markers.program, runtime));
    let shortest = markers.shortest;
    code! {
        #runtime::decide_by_markers(bytes, #shortest, #[inline(always)] || #sets, #[inline(always)] |places| {
            let markers = 1_u64;
            #program
        })
    }
}

/// The markers after the step, from `markers`.
fn advance(step: &Advance, runtime: &TokenStream) -> TokenStream {
    let each = |steps: &[Advance]| Vec::from_iter(steps.iter().map(|step| advance(step, runtime)));
    match step {
        Advance::Fixed(places, length) => {
            let (places, length) = (starts(places), number(*length));
            code!(((markers & #places) << #length))
        }
        Advance::Run(places) => {
            let places = starts(places);
            code!(#runtime::through_run(markers, #places))
        }
        Advance::Sequence(steps) => {
            let steps = each(steps);
            code!(({ #(let markers = #steps;)* markers }))
        }
        Advance::Either(steps) => {
            let steps = each(steps);
            code!((0 #(| #steps)*))
        }
        Advance::Again(step) => {
            let step = advance(step, runtime);
            code!(({
                let (mut markers, mut all) = (markers, 0_u64);
                loop {
                    markers = #step & !all;
                    if markers == 0 { break all; }
                    all |= markers;
                }
            }))
        }
    }
}

fn starts(places: &Starts) -> TokenStream {
    match places {
        Starts::Set(set) => code!(places[#set]),
        Starts::Both(first, distance, second) => {
            let (first, distance, second) = (starts(first), number(*distance), starts(second));
            code!((#first & #second >> #distance))
        }
        Starts::Either(one, other) => {
            let (one, other) = (starts(one), starts(other));
            code!((#one | #other))
        }
    }
}

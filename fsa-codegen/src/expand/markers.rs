//! A program of markers as arithmetic on one word.

use super::constants::bytes;
use super::number;
use fsa_compiler::{Advance, Markers, Starts};
use proc_macro2::{Ident, TokenStream};

/// An `Option<bool>` for all of `input`.
pub(super) fn decide(markers: &Markers, input: &Ident, runtime: &TokenStream) -> TokenStream {
    let (sets, program) = (bytes(&markers.sets), advance(&markers.program, runtime));
    let shortest = markers.shortest;
    code! {
        #runtime::decide_by_markers(#input, #shortest, #[inline(always)] || #sets, #[inline(always)] |__fsa_places| {
            let __fsa_markers = 1_u64;
            #program
        })
    }
}

/// The markers after the step, from those before it.
fn advance(step: &Advance, runtime: &TokenStream) -> TokenStream {
    let each = |steps: &[Advance]| Vec::from_iter(steps.iter().map(|step| advance(step, runtime)));
    match step {
        Advance::Fixed(places, length) => {
            let (places, length) = (starts(places), number(*length));
            code!(((__fsa_markers & #places) << #length))
        }
        Advance::Run(places) => {
            let places = starts(places);
            code!(#runtime::through_run(__fsa_markers, #places))
        }
        Advance::Sequence(steps) => {
            let steps = each(steps);
            code!(({ #(let __fsa_markers = #steps;)* __fsa_markers }))
        }
        Advance::Either(steps) => {
            let steps = each(steps);
            code!((0 #(| #steps)*))
        }
        Advance::Again(step) => {
            let step = advance(step, runtime);
            code!(({
                let (mut __fsa_markers, mut __fsa_all) = (__fsa_markers, 0_u64);
                loop {
                    __fsa_markers = #step & !__fsa_all;
                    if __fsa_markers == 0 { break __fsa_all; }
                    __fsa_all |= __fsa_markers;
                }
            }))
        }
    }
}

fn starts(places: &Starts) -> TokenStream {
    match places {
        Starts::Set(set) => code!(__fsa_places[#set]),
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

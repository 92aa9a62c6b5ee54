//! The calls that run a plan's engines on `bytes`.

use super::{Constants, markers, number, states};
use fsa_automata::__private::{
    Decider, Extraction, Extractor, Failure, Form, Matcher, Plan, Request, Short,
};
use proc_macro2::{Ident, TokenStream};

/// The constant of a decider that has tables.
pub(super) fn decider_tables(decider: &Decider, constants: &mut Constants) -> Ident {
    match decider {
        Decider::Compact(tables) => constants.compact(tables),
        Decider::Table { table, .. } => constants.table(table),
        Decider::Kernels { table, kernels, .. } => {
            constants.over_table(code!(Whole), table, kernels)
        }
        Decider::BitParallel(engine) => constants.bit_parallel(engine),
        Decider::Code(_) | Decider::FixedLength(_) => {
            unreachable!("only functions get these, and need no constant for them")
        }
    }
}

/// A `Result<Found, Miss>` for all of `bytes`.
fn decide(decider: &Decider, request: &Request, constants: &mut Constants) -> TokenStream {
    let runtime = constants.runtime.clone();
    let verdict = |arm: TokenStream| code!(#runtime::Scan::whole(#arm, bytes.len()));
    let arm = if request.form == Form::ConstFunction { code!(const_arm) } else { code!(arm) };
    let scan = match decider {
        Decider::Code(code) => states::whole(code, constants),
        Decider::FixedLength(blob) => {
            let engine = constants.over_blob(code!(FixedLength), blob);
            verdict(code!(#engine.#arm(bytes)))
        }
        Decider::Kernels { short, .. } => {
            let engine = decider_tables(decider, constants);
            let kernels = match (request.failure, request.form) {
                (Failure::Silent, _) => verdict(code!(#engine.#arm(bytes))),
                (Failure::Located, Form::ConstFunction) => code!(#engine.const_scan_whole(bytes)),
                (Failure::Located, _) => code!(#engine.scan_whole(bytes)),
            };
            match short {
                Short::Kernels => kernels,
                Short::FixedLength(blob) => {
                    let (fixed, matched) =
                        (constants.over_blob(code!(FixedLength), blob), verdict(code!(arm)));
                    code!(match #fixed.#arm(bytes) { ::core::option::Option::None => #kernels, arm => #matched })
                }
                Short::Code(code) => {
                    let code = states::whole(code, constants);
                    code!(if #engine.suits_code(bytes) { #runtime::out_of_line(move || #code) } else { #kernels })
                }
            }
        }
        _ => {
            let engine = decider_tables(decider, constants);
            code!(#engine.scan_whole(bytes))
        }
    };
    code!(#runtime::Scan::outcome(&#scan))
}

/// A `Result<Groups, Miss>` for `bytes[start..end]`.
pub(super) fn extract(extractor: &Extractor, constants: &mut Constants) -> TokenStream {
    let tags = number(extractor.tags);
    let (engine, size) = match &extractor.engine {
        Extraction::Code(code) => return states::groups(code, extractor.tags, constants),
        Extraction::Tagged { table, actions, registers } => {
            (constants.over_table(code!(Tagged), table, actions), number(*registers))
        }
        Extraction::Simulation(simulation) => {
            (constants.simulation(simulation), number(simulation.threads))
        }
    };
    code!(#engine.groups::<#size, #tags>(bytes, start, end))
}

/// A `Result<Found, Miss>`, or with [`Matcher::Groups`] a `Result<Groups, Miss>`. A search goes
/// from `start`, and shares `memory` with the searches before it.
pub(super) fn find(plan: &Plan, request: &Request, constants: &mut Constants) -> TokenStream {
    let general = run(&plan.matcher, request, constants);
    let Some(markers) = &plan.markers else { return general };
    let runtime = &constants.runtime;
    let verdict = markers::decide(markers, runtime);
    // Markers cannot say where an input went wrong.
    let decided =
        if request.failure == Failure::Silent { code!(is_match) } else { code!(is_match @ true) };
    code!(match #verdict {
        ::core::option::Option::Some(#decided) => #runtime::Scan::whole(is_match.then_some(#runtime::Arm(0)), bytes.len()).outcome(),
        _ => #general,
    })
}

fn run(matcher: &Matcher, request: &Request, constants: &mut Constants) -> TokenStream {
    let runtime = constants.runtime.clone();
    let engine = match matcher {
        Matcher::Decider(decider) => return decide(decider, request, constants),
        Matcher::Groups(extractor) => return extract(extractor, constants),
        Matcher::Scanner(code) => {
            let scan = states::scan(code, constants);
            return code!(#runtime::Scan::outcome(&#scan));
        }
        Matcher::Dfa(finder) => {
            let engine = constants.dfa_finder(finder);
            if let Some(code) = &finder.code {
                let scan = states::scan(code, constants);
                return code!(#engine.token(bytes, start, memory, #[inline(always)] || #scan));
            }
            engine
        }
        Matcher::Nfa(finder) => constants.nfa_finder(finder),
    };
    match request.form {
        Form::ConstFunction => code!(#engine.first(bytes)),
        Form::Iterator => code!(#engine.find(bytes, start, memory)),
        Form::Function | Form::Stream => code!(#engine.find_once(bytes)),
    }
}

pub(super) fn memory_words(matcher: &Matcher) -> usize {
    match matcher {
        Matcher::Dfa(finder) => finder.memory_words,
        Matcher::Nfa(finder) => finder.memory_words,
        Matcher::Decider(_) | Matcher::Groups(_) | Matcher::Scanner(_) => 0,
    }
}

//! Comparing the tuned kernels, on each instruction set, with the plain table loop.

use crate::check::request;
use crate::question::{Detail, Question};
use crate::run::Runner;
use crate::shapes::Shape;
use fsa_automata::__private::{Mode, Optimize, Platform, Request, Ties};
use fsa_automata::Input;
use fsa_runtime::__private::{InstructionSet, with_instruction_set};

/// The plans for one signature.
pub struct Rivals {
    pattern: &'static str,
    detail: Detail,
    plain: Runner,
    hosted: Runner,
    bare_metal: Runner,
}

impl Rivals {
    /// For each signature that has kernels of its own.
    pub fn all(shape: &Shape, mode: Mode) -> Vec<Self> {
        let question = Question {
            patterns: vec![shape.pattern.to_owned()],
            input: Input::Bytes,
            mode,
            ties: Ties::First,
        };
        let rivals = |&detail: &Detail| {
            let request = request(&question, detail).unwrap();
            let runner = |optimize, platform| {
                Runner::new(Request { optimize, platform, ..request.clone() }).unwrap()
            };
            Self {
                pattern: shape.pattern,
                detail,
                plain: runner(Optimize::Size, Platform::Hosted),
                hosted: runner(Optimize::Speed, Platform::Hosted),
                bare_metal: runner(Optimize::Speed, Platform::BareMetal),
            }
        };
        let details: &[Detail] = match mode {
            Mode::Whole => &[Detail::Exists, Detail::FirstSpan, Detail::ConstFirstSpan],
            _ => &[Detail::Exists, Detail::Spans],
        };
        details.iter().map(rivals).collect()
    }

    /// Panics if any disagree. Returns whether `input` has a match.
    pub fn compare(&self, input: &[u8]) -> bool {
        let Self { pattern, detail, plain, hosted, bare_metal } = self;
        let answer = |runner: &Runner| {
            runner
                .matches(input)
                .map(|found| detail.project(found))
                .map_err(|error| (*detail == Detail::FirstSpan).then_some(error))
        };
        let expected = answer(plain);
        for (tuned, set) in [
            (hosted, InstructionSet::Widest),
            (hosted, InstructionSet::Wide),
            (hosted, InstructionSet::Narrow),
            (hosted, InstructionSet::Scalar),
            (bare_metal, InstructionSet::Scalar),
        ] {
            let (found, address) = (with_instruction_set(set, || answer(tuned)), input.as_ptr());
            assert_eq!(
                found,
                expected,
                "{pattern} for {detail:?} with {set:?} at {address:?} on {}",
                input.escape_ascii()
            );
        }
        expected.is_ok_and(|found| !found.is_empty())
    }
}

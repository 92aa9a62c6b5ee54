//! Comparing the tuned kernels, on each instruction set, with the plain table loop.

use crate::check::{request, runner};
use crate::question::{Detail, FAST, FAST_ON_BARE_METAL, SMALL};
use crate::run::Runner;
use crate::shapes::Shape;
use fsa_runtime::__private::{InstructionSet, with_instruction_set};

/// Those that this processor has.
pub fn instruction_sets() -> Vec<InstructionSet> {
    #[cfg(target_arch = "x86_64")]
    let has = [
        true,
        is_x86_feature_detected!("ssse3"),
        is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi2"),
        is_x86_feature_detected!("avx512vbmi") && is_x86_feature_detected!("avx512vl"),
    ];
    #[cfg(not(target_arch = "x86_64"))]
    let has = [true, cfg!(all(target_arch = "aarch64", target_endian = "little")), false, false];
    let all = [
        InstructionSet::Scalar,
        InstructionSet::Narrow,
        InstructionSet::Wide,
        InstructionSet::Widest,
    ];
    all.into_iter().zip(has).filter(|set| set.1).map(|set| set.0).collect()
}

/// The plans for one signature.
pub struct Rivals {
    pattern: &'static str,
    detail: Detail,
    plain: Runner,
    tuned: [Runner; 2],
}

impl Rivals {
    /// For each signature that has kernels of its own.
    pub fn all(shape: &Shape) -> Vec<Self> {
        let rivals = |&detail: &Detail| {
            let plan =
                |setting| runner(request(&shape.question(), detail).unwrap(), setting).unwrap();
            Self {
                pattern: shape.pattern,
                detail,
                plain: plan(SMALL),
                tuned: [FAST, FAST_ON_BARE_METAL].map(plan),
            }
        };
        shape.details().iter().map(rivals).collect()
    }

    /// Panics if any disagree.
    pub fn compare(&self, input: &[u8]) {
        let Self { pattern, detail, plain, tuned } = self;
        let expected = plain.answer(*detail, input);
        for (tuned, set) in tuned
            .iter()
            .flat_map(|tuned| instruction_sets().into_iter().map(move |set| (tuned, set)))
        {
            let found = with_instruction_set(set, || tuned.answer(*detail, input));
            assert_eq!(
                found,
                expected,
                "{pattern} for {detail:?} with {set:?} on {}",
                input.escape_ascii()
            );
        }
    }
}

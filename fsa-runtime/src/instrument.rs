//! Hooks for this project's tests. Without the `instrument` feature they compile to nothing.

#[cfg(feature = "instrument")]
pub use enabled::*;

/// Records that a kernel is running.
#[cfg(not(feature = "instrument"))]
#[inline(always)]
pub(crate) fn ran(_kernel: &'static str, _set: InstructionSet) {}

#[cfg(not(feature = "instrument"))]
#[inline(always)]
pub(crate) fn allows(set: InstructionSet) -> bool {
    // The benchmarks cap the vectors while compiling.
    match set {
        InstructionSet::Scalar => true,
        InstructionSet::Narrow => !cfg!(fsa_vectors = "0"),
        InstructionSet::Wide => !cfg!(fsa_vectors = "16"),
        InstructionSet::Widest => !cfg!(any(fsa_vectors = "16", fsa_vectors = "32")),
    }
}

#[cfg(not(feature = "instrument"))]
#[inline(always)]
pub(crate) fn is_forced() -> bool {
    false
}

/// The widest vectors that kernels may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[allow(dead_code, reason = "no target has them all")]
pub enum InstructionSet {
    /// None.
    Scalar,
    /// SSSE3, NEON or `simd128`.
    Narrow,
    /// AVX2.
    Wide,
    /// AVX-512.
    Widest,
}

#[cfg(feature = "instrument")]
mod enabled {
    extern crate std;
    use super::InstructionSet;
    use core::cell::{Cell, RefCell};
    use std::vec::Vec;

    type Ran = (&'static str, InstructionSet);

    std::thread_local! {
        static RAN: RefCell<Option<Vec<Ran>>> = const { RefCell::new(None) };
        static WIDEST: Cell<Option<InstructionSet>> = const { Cell::new(None) };
    }

    pub(crate) fn ran(kernel: &'static str, set: InstructionSet) {
        RAN.with_borrow_mut(|list| match list {
            Some(list) if !list.contains(&(kernel, set)) => list.push((kernel, set)),
            _ => {}
        });
    }

    pub(crate) fn allows(set: InstructionSet) -> bool {
        WIDEST.get().is_none_or(|widest| set <= widest)
    }

    pub(crate) fn is_forced() -> bool {
        WIDEST.get().is_some()
    }

    /// The kernels that `work` runs, each with the instruction sets that it runs on.
    pub fn kernels_run_by(work: impl FnOnce()) -> Vec<Ran> {
        RAN.set(Some(Vec::new()));
        work();
        RAN.take().unwrap_or_default()
    }

    /// Runs `work` as on a processor that has nothing wider than `set`.
    pub fn with_instruction_set<T>(set: InstructionSet, work: impl FnOnce() -> T) -> T {
        let before = WIDEST.replace(Some(set));
        let result = work();
        WIDEST.set(before);
        result
    }
}

//! Hooks for this project's tests. Without the `instrument` feature they compile to nothing.

#[cfg(feature = "instrument")]
pub use enabled::*;

/// Records that `steps` symbols were examined.
#[cfg(not(feature = "instrument"))]
#[inline(always)]
pub(crate) fn tick(_steps: usize) {}

#[cfg(not(feature = "instrument"))]
#[inline(always)]
pub(crate) fn allows(_set: InstructionSet) -> bool {
    true
}

/// The widest vectors that kernels may use.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
#[allow(dead_code, reason = "no target has them all")]
pub enum InstructionSet {
    /// None.
    Scalar,
    /// SSSE3 or NEON.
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
    use core::cell::Cell;

    std::thread_local! {
        static STEPS: Cell<usize> = const { Cell::new(0) };
        static WIDEST: Cell<InstructionSet> = const { Cell::new(InstructionSet::Widest) };
    }

    pub(crate) fn tick(steps: usize) {
        STEPS.set(STEPS.get().wrapping_add(steps));
    }

    pub(crate) fn allows(set: InstructionSet) -> bool {
        set <= WIDEST.get()
    }

    /// How many symbols the searches in `work` examine.
    pub fn count_steps(work: impl FnOnce()) -> usize {
        STEPS.set(0);
        work();
        STEPS.get()
    }

    /// Runs `work` as on a processor that has nothing wider than `set`.
    pub fn with_instruction_set<T>(set: InstructionSet, work: impl FnOnce() -> T) -> T {
        let before = WIDEST.replace(set);
        let result = work();
        WIDEST.set(before);
        result
    }
}

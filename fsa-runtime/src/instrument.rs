//! Hooks for this project's tests. Without the `instrument` feature they compile to nothing.

#[cfg(feature = "instrument")]
pub use enabled::*;

/// Records that a kernel is running.
#[cfg(not(feature = "instrument"))]
#[inline(always)]
pub(crate) fn ran(_kernel: &'static str, _set: InstructionSet) {}

#[cfg(not(feature = "instrument"))]
#[inline(always)]
pub(crate) fn allows(_set: InstructionSet) -> bool {
    true
}

/// The widest vectors that kernels may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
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
    use core::cell::{Cell, RefCell};
    use std::vec::Vec;

    type Ran = (&'static str, InstructionSet);

    std::thread_local! {
        static RAN: RefCell<Option<Vec<Ran>>> = const { RefCell::new(None) };
        static WIDEST: Cell<InstructionSet> = const { Cell::new(InstructionSet::Widest) };
    }

    pub(crate) fn ran(kernel: &'static str, set: InstructionSet) {
        RAN.with_borrow_mut(|list| match list {
            Some(list) if !list.contains(&(kernel, set)) => list.push((kernel, set)),
            _ => {}
        });
    }

    pub(crate) fn allows(set: InstructionSet) -> bool {
        set <= WIDEST.get()
    }

    /// The kernels that `work` runs, each with the instruction sets that it runs on.
    pub fn kernels_run_by(work: impl FnOnce()) -> Vec<Ran> {
        RAN.set(Some(Vec::new()));
        work();
        RAN.take().unwrap_or_default()
    }

    /// Runs `work` as on a processor that has nothing wider than `set`.
    pub fn with_instruction_set<T>(set: InstructionSet, work: impl FnOnce() -> T) -> T {
        let before = WIDEST.replace(set);
        let result = work();
        WIDEST.set(before);
        result
    }
}

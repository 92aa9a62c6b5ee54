//! Targets without vectors.

use super::{InlineKernel, Kernel};

#[inline(always)]
pub(super) fn widest<K: Kernel>(kernel: K) -> K::Output {
    kernel.scalar()
}

#[inline(always)]
pub(super) fn baseline<K: InlineKernel>(kernel: K) -> K::Output {
    kernel.scalar()
}

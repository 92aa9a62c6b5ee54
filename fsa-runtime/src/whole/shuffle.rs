//! Up to sixteen states and classes: one shuffle takes two or four steps.

use crate::blob::Reader;
use crate::dfa::State;
use crate::stream::Progress;
use crate::vector::{Kernel, Shuffle, Vector};

/// The bytes between two checks for the dead state.
pub(super) const BLOCK: usize = 128;

#[derive(Clone, Copy)]
pub(super) struct ShuffleRows<'a> {
    /// For the packed classes of several bytes, where each state goes on all of them. Every state
    /// that should stop the matcher is folded into the dead one.
    rows: &'a [[u8; 16]; 256],
    /// Four steps of two-bit classes, or two of four-bit classes.
    four_steps: bool,
    /// By high nibble, the class of each group of sixteen bytes that has only one.
    uniform: &'a [u8; 16],
    /// For each other group, its high nibble and then its classes.
    mixed: &'a [[u8; 17]],
}

impl<'a> ShuffleRows<'a> {
    pub(super) const fn read(reader: &mut Reader<'a>) -> Option<Self> {
        let Some(rows) = reader.records().first_chunk() else { return None };
        Some(Self {
            rows,
            four_steps: reader.flag(),
            uniform: &reader.records()[0],
            mixed: reader.records(),
        })
    }

    /// Steps through whole blocks, up to the one in which the matcher should stop.
    pub(super) fn advance(self, state: State, input: &[u8]) -> Progress {
        Advance { rows: self, state, input }.run()
    }

    #[inline(always)]
    fn classify<V: Shuffle>(&self, bytes: V) -> V {
        let (low, high) = (bytes.low_nibbles(), bytes.high_nibbles());
        // SAFETY: `bytes` exists.
        unsafe {
            let mut classes = V::table(self.uniform).lookup(high);
            for [nibble, group @ ..] in self.mixed {
                classes =
                    classes.or(V::table(group).lookup(low).and(high.equals(V::splat(*nibble))));
            }
            classes
        }
    }
}

struct Advance<'a> {
    rows: ShuffleRows<'a>,
    state: State,
    input: &'a [u8],
}

impl Kernel for Advance<'_> {
    type Output = Progress;

    #[inline(always)]
    unsafe fn vector<V: Shuffle>(self) -> Progress {
        // SAFETY: the caller's promise.
        unsafe { if self.rows.four_steps { self.steps::<V, 4>() } else { self.steps::<V, 2>() } }
    }

    fn scalar(self) -> Progress {
        Progress { state: self.state.0, used: 0 }
    }
}

impl Advance<'_> {
    /// # Safety
    /// The processor has `V`'s instruction set.
    #[inline(always)]
    unsafe fn steps<V: Shuffle, const STEPS: usize>(self) -> Progress {
        let rows = self.rows.rows;
        let mut used = 0;
        let mut packed = [[0; 32]; BLOCK / 16];
        // SAFETY: the caller vouches for `V` and so for its narrow form; each load is of one chunk.
        unsafe {
            let mut state = V::Narrow::splat(self.state.0 as u8);
            for block in self.input.as_chunks::<BLOCK>().0 {
                for (bytes, out) in block.chunks_exact(V::BYTES).zip(&mut packed) {
                    let classes = self.rows.classify(V::load(bytes.as_ptr()));
                    if STEPS == 4 {
                        let pairs = classes.or(classes.shift_right::<6>());
                        pairs.or(pairs.shift_right::<12>()).store(out);
                    } else {
                        classes.or(classes.shift_right::<4>()).store(out);
                    }
                }
                let mut next = state;
                // Reading the indices back from memory is quicker than extracting them.
                for indices in core::hint::black_box(&packed).iter().take(BLOCK / V::BYTES) {
                    for pair in indices[..V::BYTES].chunks_exact(2 * STEPS) {
                        // Composing two rows first halves the chain that the state waits on.
                        let first = V::Narrow::table(&rows[pair[0] as usize]);
                        next = V::Narrow::table(&rows[pair[STEPS] as usize])
                            .lookup(first)
                            .lookup(next);
                    }
                }
                if next.zeros() != 0 {
                    break;
                }
                (state, used) = (next, used + BLOCK);
            }
            state.store(&mut packed[0]);
        }
        Progress { state: packed[0][0] as usize, used }
    }
}

//! Up to sixteen states and classes: one shuffle takes two, four or eight steps.
//!
//! A row of sixteen bytes is a function from states to states, and a shuffle composes two of them
//! (Mytkowicz, Musuvathi and Schulte, "Data-parallel finite-state machines"). The table holds the
//! composed row of every string of classes that fits in eight bits.

use super::NibbleClasses;
use crate::dfa::State;
use crate::format::table_format;
use crate::scan::Progress;
use crate::vector::{Kernel, Shuffle, Vector};

/// The bytes between two checks for the dead state.
pub(super) const BLOCK: usize = 256;

table_format! {
    pub struct ShuffleRows<'a> {
        /// For the packed classes of several bytes, where each state goes on all of them. Every state
        /// that should stop the matcher is folded into the dead one.
        pub rows: &'a [[u8; ShuffleRows::WIDTH]; 256],
        /// How many classes share the eight bits of a row's index. With eight, there are two live
        /// classes, and any other is fatal.
        pub steps: usize,
        pub classes: NibbleClasses<'a>,
    }
}

impl ShuffleRows<'_> {
    /// The entries of a shuffle's table, which bounds both the states and the classes.
    pub const WIDTH: usize = 16;

    /// Steps through whole blocks, up to the one in which the matcher should stop.
    pub(super) fn advance(self, state: State, input: &[u8]) -> Progress {
        Advance { rows: self, state, input }.run()
    }
}

struct Advance<'a> {
    rows: ShuffleRows<'a>,
    state: State,
    input: &'a [u8],
}

impl Kernel for Advance<'_> {
    const NAME: &'static str = "shuffle";
    type Output = Progress;

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn vector<V: Shuffle>(self) -> Progress {
        // SAFETY: the caller's promise.
        unsafe {
            match (self.rows.steps, self.rows.classes.mixed) {
                // The same call, in which the loop over the groups disappears.
                (8, mixed @ [_]) => {
                    let classes = NibbleClasses { mixed, ..self.rows.classes };
                    Self { rows: ShuffleRows { classes, ..self.rows }, ..self }.eight_steps::<V>()
                }
                (8, _) => self.eight_steps::<V>(),
                (4, _) => self.steps::<V, 4>(),
                _ => self.steps::<V, 2>(),
            }
        }
    }

    fn scalar(self) -> Progress {
        Progress { state: self.state.0, used: 0 }
    }
}

impl Advance<'_> {
    /// # Safety
    /// The processor has `V`'s instruction set.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn eight_steps<V: Shuffle>(self) -> Progress {
        let (mut used, mut lanes) = (0, [0; 64]);
        // SAFETY: the caller vouches for `V` and so for its narrow form, and each load is of one chunk.
        unsafe {
            let mut state = V::Narrow::splat(self.state.0 as u8);
            for block in self.input.as_chunks::<BLOCK>().0 {
                let (mut next, mut seen) = (state, V::splat(0));
                for bytes in block.chunks_exact(V::BYTES) {
                    let classes = self.rows.classes.of(V::load(bytes.as_ptr()));
                    seen = seen.or(classes);
                    let bits = classes.equals(V::splat(1)).mask();
                    let row = |index: usize| {
                        V::Narrow::table(&self.rows.rows[usize::from((bits >> (8 * index)) as u8)])
                    };
                    let mut composed = row(V::BYTES / 8 - 1);
                    for index in (0..V::BYTES / 8 - 1).rev() {
                        composed = composed.lookup(row(index));
                    }
                    next = composed.lookup(next);
                }
                if next.zeros() != 0 || seen.and(V::splat(!1)).nonzeros() != 0 {
                    break;
                }
                (state, used) = (next, used + BLOCK);
            }
            state.store(&mut lanes);
        }
        Progress { state: lanes[0] as usize, used }
    }

    /// # Safety
    /// The processor has `V`'s instruction set.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn steps<V: Shuffle, const STEPS: usize>(self) -> Progress {
        let (rows, mut used) = (self.rows.rows.as_ptr().cast::<u8>(), 0);
        let Packed(packed) = &mut Packed([[0; 64]; BLOCK / 16]);
        // SAFETY: the caller vouches for `V` and so for its narrow form. Each load of the input is of
        // one chunk, and each offset of a row is sixteen times a byte.
        unsafe {
            let firsts =
                V::table(&core::array::from_fn(|at| if at % STEPS == 0 { 0xFF } else { 0 }));
            let mut state = V::Narrow::splat(self.state.0 as u8);
            for block in self.input.as_chunks::<BLOCK>().0 {
                for (bytes, out) in block.chunks_exact(V::BYTES).zip(&mut *packed) {
                    let classes = self.rows.classes.of(V::load(bytes.as_ptr()));
                    let indices = if STEPS == 4 {
                        let pairs = classes.or(classes.shift_right::<6>());
                        pairs.or(pairs.shift_right::<12>())
                    } else {
                        classes.or(classes.shift_right::<4>())
                    };
                    indices.and(firsts).shift_left::<4>().store(out);
                }
                let mut next = state;
                for offsets in packed.iter().take(BLOCK / V::BYTES) {
                    for part in offsets[..V::BYTES].chunks_exact(4 * STEPS) {
                        // A volatile read keeps the compiler from extracting the offset from its
                        // vector, which is slower.
                        let [a, b, c, d] = [0, 1, 2, 3].map(
                            #[cfg_attr(not(debug_assertions), inline(always))]
                            |step| {
                                let offset =
                                    part.as_ptr().add(step * STEPS).cast::<u16>().read_volatile();
                                V::Narrow::load(rows.add(offset.into()))
                            },
                        );
                        // Composing the rows first shortens the chain that the state waits on.
                        next = d.lookup(c).lookup(b).lookup(a).lookup(next);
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

/// Aligned for the stores of vectors and the reads of offsets.
#[repr(align(64))]
struct Packed([[u8; 64]; BLOCK / 16]);

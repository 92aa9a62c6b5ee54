//! Lanes that take two bytes in each step, for automata of at most sixteen classes.
//!
//! A step of a plain lane takes three loads: the byte, its column and the target. The loads are then all that
//! the loop waits for. Here vectors turn each pair of bytes into the number of its column beforehand, which
//! leaves one load for each byte.

use super::NibbleClasses;
use super::lanes::{self, Lanes};
use super::stepper::Stepper;
use crate::cells::{all_below, unrolled};
use crate::dfa::State;
use crate::format::table_format;
use crate::scan::Progress;
use crate::vector::{Kernel, Shuffle};

/// Their states, the table and its stride fill most of the registers.
const LANES: usize = 8;
/// The bytes of each lane that are numbered at a time: the widest vector.
const CHUNK: usize = 64;

table_format! {
    pub struct PairedLanes<'a> {
        pub classes: NibbleClasses<'a>,
        pub class_count: u8,
        /// A column for each pair of classes, by the first and then the second.
        pub targets: &'a [u8],
    }
}

impl PairedLanes<'_> {
    /// The number of a pair then fits in a byte.
    pub const MOST_CLASSES: usize = 16;

    pub(super) const fn check(&self, states: usize) {
        let classes = self.class_count as usize;
        assert!(matches!(classes, 1..=Self::MOST_CLASSES));
        assert!(
            self.targets.len() == classes * classes * states && all_below(self.targets, states)
        );
    }

    /// As [`lanes::advance`].
    ///
    /// # Safety
    /// It has passed [`Self::check`] for the stepper's states.
    pub(super) unsafe fn advance(
        &self,
        stepper: &Stepper<'_>,
        state: State,
        block: &[u8],
    ) -> Progress {
        Advance { table: self, stepper, state, block }.run()
    }
}

struct Advance<'a> {
    table: &'a PairedLanes<'a>,
    stepper: &'a Stepper<'a>,
    state: State,
    block: &'a [u8],
}

impl Kernel for Advance<'_> {
    const NAME: &'static str = "paired lanes";
    type Output = Progress;

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn vector<V: Shuffle>(self) -> Progress {
        let Self { table, stepper, state, block } = self;
        let length = block.len() / (LANES * CHUNK) * CHUNK;
        let lanes = Lanes::<LANES>::guess(stepper, state, block, length);
        let (mut states, mut numbers) = (lanes.guesses, [[0_u8; 2 * CHUNK]; LANES]);
        let (count, targets) = (table.class_count, table.targets.as_ptr());
        // SAFETY: the caller vouches for `V`, and `LANES * length` bytes fit in the block. No number is
        // above the last column, and the states came from the stepper or the checked table.
        unsafe {
            // Negated, since the vectors only subtract.
            let firsts = V::table(&core::array::from_fn(|class| {
                (class as u8).wrapping_mul(count).wrapping_neg()
            }));
            let last = V::splat(count.wrapping_mul(count).wrapping_sub(1));
            for at in (0..length / CHUNK).map(|chunk| chunk * CHUNK) {
                for (lane, numbers) in numbers.iter_mut().enumerate() {
                    for part in (0..CHUNK / V::BYTES).map(|vector| vector * V::BYTES) {
                        let classes = table
                            .classes
                            .of(V::load(block.as_ptr().add(lane * length + at + part)));
                        let pairs = classes.shift_right::<8>().wrapping_sub(firsts.lookup(classes));
                        pairs.min(last).store(&mut *numbers.as_mut_ptr().add(part).cast());
                    }
                }
                for pair in 0..CHUNK / 2 {
                    unrolled!(lane in [0 1 2 3 4 5 6 7] {
                        // A volatile read keeps the compiler from extracting the number from its vector.
                        let column = usize::from((&raw const numbers[lane][2 * pair]).read_volatile());
                        states[lane].0 = usize::from(*targets.add(column * stepper.states + states[lane].0));
                    });
                }
            }
        }
        lanes.join(states)
    }

    fn scalar(self) -> Progress {
        lanes::advance(self.stepper, self.state, self.block)
    }
}

//! Short ASCII inputs with no branch on their bytes: a word holds a bit for each offset.
//!
//! Vectors find where each set of the pattern occurs. Generated code then moves markers along those
//! words, as in Parabix (Cameron and others, "Bitwise data parallelism in regular expression
//! matching").

use crate::cells::unrolled;
use crate::vector::{ByteSet, Kernel, Shuffle, suits_short_input};

/// For each set, the offsets at which the input has a member. Bits past the end mean nothing.
pub type Places = [u64; MOST_MARKER_SETS];

pub const MOST_MARKER_SETS: usize = 16;
/// One bit of the word is left for the end of the input.
pub const LONGEST_MARKED_INPUT: usize = u64::BITS as usize - 1;

/// The only member or [`SEVERAL`], then the ASCII half of a `ByteSet`.
type AsciiSet = [u8; 17];
const SEVERAL: u8 = 0xFF;

pub fn marker_set(members: &[u8]) -> AsciiSet {
    let table = ByteSet::to_bytes(members.iter().copied());
    let only = if let [only] = members { *only } else { SEVERAL };
    core::array::from_fn(|at| at.checked_sub(1).map_or(only, |at| table[at]))
}

/// Whether `program` leaves a marker at the end of `input`. `None` if this kernel cannot tell.
///
/// `sets` is a closure so that each matcher's copy of the kernel has them as constants.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn decide_by_markers<'a>(
    input: &[u8],
    shortest: usize,
    sets: impl Fn() -> &'a [u8],
    program: impl Fn(&Places) -> u64,
) -> Option<bool> {
    if !suits_short_input() || !(shortest..=LONGEST_MARKED_INPUT).contains(&input.len()) {
        return None;
    }
    #[cfg(debug_assertions)]
    return decide_unspecialised(input, sets(), &program);
    #[cfg(not(debug_assertions))]
    return Decide { input, sets, program }.run();
}

/// Spares debug builds a copy of the kernel for each matcher.
#[cfg(debug_assertions)]
fn decide_unspecialised(
    input: &[u8],
    sets: &[u8],
    program: &dyn Fn(&Places) -> u64,
) -> Option<bool> {
    Decide { input, sets: || sets, program }.run()
}

/// Adds every offset that a marker reaches over members of `set`. The carry does the walking.
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn through_run(markers: u64, set: u64) -> u64 {
    ((markers & set).wrapping_add(set) ^ set) | markers
}

struct Decide<'i, Sets, Program> {
    input: &'i [u8],
    sets: Sets,
    program: Program,
}

impl<'a, Sets: Fn() -> &'a [u8], Program: Fn(&Places) -> u64> Kernel for Decide<'_, Sets, Program> {
    type Output = Option<bool>;
    const NAME: &'static str = "markers";

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn vector<V: Shuffle>(self) -> Option<bool> {
        let (input, sets) = (self.input, (self.sets)().as_chunks().0);
        let mut places = Places::default();
        // SAFETY: the caller vouches for `V`.
        let mut is_ascii = classify(unsafe { V::load_head(input) }?, 0, sets, &mut places);
        for vector in 1..u64::BITS as usize / V::BYTES {
            if input.len() > vector * V::BYTES {
                let at = (vector * V::BYTES).min(input.len() - V::BYTES);
                // SAFETY: as above, and the load was moved back to fit.
                is_ascii &=
                    classify(unsafe { V::load(input.as_ptr().add(at)) }, at, sets, &mut places);
            }
        }
        is_ascii.then_some((self.program)(&places).wrapping_shr(input.len() as u32) & 1 != 0)
    }

    fn scalar(self) -> Option<bool> {
        None
    }
}

/// Adds the places in `bytes`, which start at offset `at`. Returns whether they are all ASCII.
#[cfg_attr(not(debug_assertions), inline(always))]
fn classify<V: Shuffle>(bytes: V, at: usize, sets: &[AsciiSet], places: &mut Places) -> bool {
    let (low, bits) = (bytes.low_nibbles(), bytes.ascii_bits());
    unrolled!(index in [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15] {
        places[index] |= match sets.get(index) {
            // SAFETY: `bytes` exists.
            Some([SEVERAL, table @ ..]) => unsafe { V::table(table) }.lookup(low).and(bits).nonzeros(),
            Some([only, ..]) => bytes.equals(bytes.filled(*only)).mask(),
            None => 0,
        } << at;
    });
    bits.zeros() == 0
}

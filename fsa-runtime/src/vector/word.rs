//! A machine word as a small vector, for targets that have no others.

use crate::cells::tail;

/// WebAssembly has words of 64 bits, whatever its pointers are.
#[cfg(target_family = "wasm")]
pub(super) type Word = u64;
#[cfg(not(target_family = "wasm"))]
pub(super) type Word = usize;

pub(super) const ONES: Word = Word::MAX / 0xFF;
pub(super) const TOPS: Word = ONES << 7;

/// The offset of the first byte that equals `value` under `mask`, by Mycroft's test for a zero byte.
#[inline]
pub(crate) fn find_masked_byte(text: &[u8], mask: u8, value: u8) -> Option<usize> {
    let zeros = |word: Word| {
        let wrong = (word & (ONES * Word::from(mask))) ^ (ONES * Word::from(value));
        wrong.wrapping_sub(ONES) & !wrong
    };
    let find = |bytes: &[u8]| bytes.iter().position(|byte| byte & mask == value);
    // SAFETY: any bytes are valid words.
    let (head, pairs, _) = unsafe { text.align_to::<[Word; 2]>() };
    find(head).or_else(|| {
        let mut rest = pairs;
        while let [[one, other], others @ ..] = rest
            && (zeros(*one) | zeros(*other)) & TOPS == 0
        {
            rest = others;
        }
        let passed = head.len() + size_of_val(pairs) - size_of_val(rest);
        Some(passed + find(tail(text, passed))?)
    })
}

/// The eight bytes from `at`, with zeros past the end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn word_at(input: &[u8], at: usize) -> u64 {
    if let Some(word) =
        input.get(at..at.wrapping_add(size_of::<u64>())).and_then(<[u8]>::first_chunk)
    {
        return u64::from_le_bytes(*word);
    }
    // `last_chunk` has a panic path where it is not inlined.
    let last = tail(input, input.len().wrapping_sub(size_of::<u64>())).first_chunk();
    let Some(last) = last else { return short_word(tail(input, at)) };
    let missing = (at + size_of::<u64>() - input.len()).min(size_of::<u64>());
    u64::from_le_bytes(*last).unbounded_shr(8 * missing as u32)
}

#[cold]
fn short_word(bytes: &[u8]) -> u64 {
    bytes.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte))
}

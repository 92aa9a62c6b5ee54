//! A guess at how often each byte occurs in the text. A wrong guess costs speed, never an answer.

use crate::syntax::ByteSet;

/// From the commonest in English to the rarest.
const LETTERS: &[u8; 26] = b"etaoinshrdlucmywfgpbvkxjqz";

pub(super) struct Frequencies([f64; 256]);

impl Frequencies {
    /// `used` is the bytes of the pattern, and `length` how many sets they came from.
    pub(super) fn new(used: ByteSet, length: usize) -> Self {
        let mut shares = [0.0001; 256];
        shares[usize::from(b'!')..=usize::from(b'~')].fill(0.002);
        shares[usize::from(b'0')..=usize::from(b'9')].fill(0.005);
        b".,\n'\"-_/\t".iter().for_each(|&byte| shares[usize::from(byte)] = 0.012);
        shares[usize::from(b' ')] = 0.16;
        let mut share = 0.085;
        for &letter in LETTERS {
            shares[usize::from(letter)] = share;
            shares[usize::from(letter.to_ascii_uppercase())] = 0.0005 + share / 16.0;
            share *= 0.87;
        }
        // Whoever looks for another script has text in it, where a few lead bytes are everywhere.
        if used.iter().any(|byte| byte >= 0x80) {
            shares[0x80..0xC0].fill(0.008);
            used.iter()
                .filter(|&byte| byte >= 0xC0)
                .for_each(|byte| shares[usize::from(byte)] = 0.2);
        }
        // A long pattern of very few bytes suggests a small alphabet, such as DNA's.
        if used.len() <= 5 && length >= 2 * used.len().max(3) {
            used.iter().for_each(|byte| shares[usize::from(byte)] = 0.25);
        }
        Self(shares)
    }

    pub(super) fn of(&self, bytes: ByteSet) -> f64 {
        bytes.iter().map(|byte| self.0[usize::from(byte)]).sum::<f64>().min(1.0)
    }

    /// The share of bytes with each low nibble.
    pub(super) fn by_low_nibble(&self) -> [f64; 16] {
        std::array::from_fn(|nibble| self.0[nibble..].iter().step_by(16).sum())
    }
}

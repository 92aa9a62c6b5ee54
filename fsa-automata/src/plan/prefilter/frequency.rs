//! A guess at how often each byte occurs in the text. A wrong guess costs speed, never an answer.

use crate::syntax::ByteSet;

/// From the commonest in English to the rarest.
const LETTERS: &[u8; 26] = b"etaoinshrdlucmywfgpbvkxjqz";

/// Likewise in Russian. Its text is half lead bytes, so the other half must be told apart.
const CYRILLIC: &str = "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфъё";
/// No printable byte is taken for rarer than this, since logs and code are full of what prose lacks.
pub(super) const RAREST: f64 = 0.003;

pub(super) struct Frequencies([f64; 256]);

impl Frequencies {
    /// `used` is the bytes of the pattern.
    pub(super) fn new(used: ByteSet) -> Self {
        let mut shares = [0.0001; 256];
        shares[usize::from(b'!')..=usize::from(b'~')].fill(RAREST);
        shares[usize::from(b'0')..=usize::from(b'9')].fill(0.01);
        b".,\n'\"-_/\t".iter().for_each(|&byte| shares[usize::from(byte)] = 0.012);
        shares[usize::from(b' ')] = 0.16;
        let mut share = 0.085;
        for &letter in LETTERS {
            shares[usize::from(letter)] = f64::max(share, RAREST);
            shares[usize::from(letter.to_ascii_uppercase())] = RAREST + share / 16.0;
            share *= 0.87;
        }
        // Whoever looks for another script has text in it, where a few lead bytes are everywhere. The
        // long s and the Kelvin sign only come from `(?i)`.
        if used.iter().any(|byte| byte >= 0x80 && !"ſ\u{212A}".as_bytes().contains(&byte)) {
            shares[0x80..0xC0].fill(0.008);
            used.iter()
                .filter(|&byte| byte >= 0xC0)
                .for_each(|byte| shares[usize::from(byte)] = 0.2);
        }
        if used.contains(0xD0) || used.contains(0xD1) {
            let mut share = 0.05;
            shares[0x90..0xB0].fill(0.001);
            for letter in CYRILLIC.chars() {
                shares[usize::from(letter.to_string().as_bytes()[1])] = share;
                share *= 0.89;
            }
        }
        // These are whole alphabets.
        for alphabet in [&b"acgt"[..], b"ACGT", b"01"] {
            if used.len() >= 2 && used.iter().all(|byte| alphabet.contains(&byte)) {
                alphabet
                    .iter()
                    .for_each(|&byte| shares[usize::from(byte)] = 1.0 / alphabet.len() as f64);
            }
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

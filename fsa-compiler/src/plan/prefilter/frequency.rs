//! A guess at how often each byte occurs in the text. A wrong guess costs speed, never an answer.

use crate::support::vec_of;
use crate::syntax::ByteSet;
use std::sync::LazyLock;

/// From the commonest in English to the rarest.
const LETTERS: &[u8; 26] = b"etaoinshrdlucmywfgpbvkxjqz";
/// No letter, and no bracket or operator, is taken for rarer than this, since logs and code are full of what prose lacks.
const RARE: f64 = 0.003;
/// The signs that even those use little.
const RAREST: &[u8] = b"!#$%&?@\\^`|~";

static SHARES: LazyLock<[f64; 256]> = LazyLock::new(|| {
    let mut shares = [0.0001; 256];
    shares[usize::from(b'!')..=usize::from(b'~')].fill(RARE);
    RAREST.iter().for_each(|&byte| shares[usize::from(byte)] = RARE / 4.0);
    shares[usize::from(b'0')..=usize::from(b'9')].fill(0.01);
    b".,\n'\"-_/\t".iter().for_each(|&byte| shares[usize::from(byte)] = 0.012);
    b"():;=".iter().for_each(|&byte| shares[usize::from(byte)] = 2.0 * RARE);
    shares[usize::from(b' ')] = 0.16;
    let mut share = 0.085;
    for &letter in LETTERS {
        shares[usize::from(letter)] = f64::max(share, RARE);
        shares[usize::from(letter.to_ascii_uppercase())] = RARE + share / 16.0;
        share *= 0.87;
    }
    shares
});

/// The share of the text's bytes that are in `bytes`.
pub(in crate::plan) fn of(bytes: ByteSet) -> f64 {
    let shares = &*SHARES;
    bytes.iter().map(|byte| shares[usize::from(byte)]).sum::<f64>().min(1.0)
}

/// How long a run of `bytes` tends to be.
pub(in crate::plan) fn run_length(bytes: ByteSet) -> f64 {
    1.0 / of(bytes.complement())
}

/// For a pattern that names characters of another script.
pub(super) struct Frequencies([f64; 256]);

impl Frequencies {
    /// Whoever looks for another script has text in it, where a few `leads` are everywhere. A class such as `\w` has
    /// too many to say so, and the long s and the Kelvin sign only come from `(?i)`.
    pub(super) fn new(used: ByteSet) -> Self {
        const MOST_LEADS: usize = 8;
        let mut shares = *SHARES;
        let leads = vec_of(
            used.iter().filter(|byte| *byte >= 0xC0 && !"ſ\u{212A}".as_bytes().contains(byte)),
        );
        if (1..=MOST_LEADS).contains(&leads.len()) {
            shares[0x80..0xC0].fill(0.008);
            leads
                .iter()
                .for_each(|&byte| shares[usize::from(byte)] = 0.4 / (leads.len() + 1) as f64);
        }
        Self(shares)
    }

    pub(super) fn of(&self, bytes: ByteSet) -> f64 {
        bytes.iter().map(|byte| self.0[usize::from(byte)]).sum::<f64>().min(1.0)
    }

    /// Of the bytes whose nibbles both have their bits.
    pub(super) fn of_nibbles(&self, lows: u16, mut highs: u16) -> f64 {
        let mut share = 0.0;
        while highs != 0 {
            let (row, mut rest) = (16 * highs.trailing_zeros(), lows);
            while rest != 0 {
                share += self.0[(row + rest.trailing_zeros()) as usize];
                rest &= rest - 1;
            }
            highs &= highs - 1;
        }
        share
    }

    /// The share of bytes with each low nibble.
    pub(super) fn by_low_nibble(&self) -> [f64; 16] {
        std::array::from_fn(|nibble| self.0[nibble..].iter().step_by(16).sum())
    }
}

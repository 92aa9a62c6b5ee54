//! A sparse DFA over a slice: the one loop that small whole-input matchers, prefixes, lexers and searches share.

use super::{Code, address, test_set};
use crate::alphabet::Alphabet;
use crate::cells::{tail, u8_at};
use crate::format::table_format;
use crate::room::put;
use crate::scan::{Arm, Found, Miss, Scan, UNSET};
use crate::search::{Resume, Scratch};

table_format! {
    pub struct Sparse<'a> {
        /// It starts at the first instruction.
        pub code: &'a [u8],
        /// With one, a character outside ASCII is the symbol `0x80` plus its class.
        pub alphabet: Option<Alphabet<'a>>,
        /// Whether a start that fails is followed by the next. The planner knows that few can overlap.
        pub searches: bool,
        /// The tags in a record, if the code copies any.
        pub copied_tags: usize,
    }
}

impl Sparse<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn first(&self, input: &[u8]) -> Result<Found, Miss> {
        self.scan(input, 0, &mut []).outcome()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next<const MEMORY: usize>(
        &self,
        input: &[u8],
        Resume { from, .. }: Resume,
        _: &mut Scratch<MEMORY>,
    ) -> Result<Found, Miss> {
        self.scan(input, from, &mut []).outcome()
    }

    /// Matches exactly `input[start..end]`. `ROOM` holds the records, if there are several.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn groups<const ROOM: usize>(
        &self,
        input: &[u8],
        start: usize,
        end: usize,
        tags: &mut [usize],
    ) -> Result<Arm, Miss> {
        let (input, mut records) = (input.get(..end).unwrap_or(input), [UNSET; ROOM]);
        let scan = self.scan(input, start, if ROOM == 0 { &mut *tags } else { &mut records });
        tags.iter_mut().zip(records).for_each(|(place, tag)| *place = tag);
        scan.arm.ok_or(Miss(scan.stop))
    }

    /// An image links only the forms of the loop that its matchers need.
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn scan(&self, input: &[u8], from: usize, tags: &mut [usize]) -> Scan {
        let (mut scan, job) = (Scan::at(from), &Job { code: self.code, searches: self.searches });
        match (&self.alphabet, self.copied_tags) {
            (None, 0) => plain(&mut scan, job, input, tags),
            (None, width) => with_copies(&mut scan, job, input, tags, width),
            (Some(alphabet), width) => {
                with_characters(&mut scan, job, input, tags, width, alphabet)
            }
        }
        scan
    }
}

struct Job<'a> {
    code: &'a [u8],
    searches: bool,
}

#[inline(never)]
const fn plain(scan: &mut Scan, job: &Job<'_>, input: &[u8], tags: &mut [usize]) {
    run(scan, job, input, tags, 0, None)
}

#[inline(never)]
const fn with_copies(
    scan: &mut Scan,
    job: &Job<'_>,
    input: &[u8],
    tags: &mut [usize],
    width: usize,
) {
    run(scan, job, input, tags, width, None)
}

#[inline(never)]
const fn with_characters(
    scan: &mut Scan,
    job: &Job<'_>,
    input: &[u8],
    tags: &mut [usize],
    width: usize,
    alphabet: &Alphabet<'_>,
) {
    run(scan, job, input, tags, width, Some(alphabet))
}

/// The symbol at `at`, and the offset after it.
#[inline(always)]
const fn read(
    input: &[u8],
    at: usize,
    alphabet: Option<&Alphabet<'_>>,
    is_open: &mut bool,
) -> (usize, usize) {
    if at >= input.len() {
        *is_open = true;
        return (Code::NO_BYTE, at);
    }
    match alphabet {
        Some(alphabet) if input[at] >= 0x80 => {
            let symbol = alphabet.symbol_out_of_line(input, at);
            (0x80 + symbol.class.0, at + symbol.width)
        }
        _ => (input[at] as usize, at + 1),
    }
}

/// A record has `width` tags, where that matters.
#[inline(always)]
const fn run(
    scan: &mut Scan,
    job: &Job<'_>,
    input: &[u8],
    tags: &mut [usize],
    width: usize,
    alphabet: Option<&Alphabet<'_>>,
) {
    let (mut code, mut at, mut arm) = (job.code, scan.origin, Arm(0));
    loop {
        while let [op, ref rest @ ..] = *code {
            let low = op & Code::LOW;
            code = rest;
            if op >= Code::MARK && op != Code::END {
                if op > Code::FAIL {
                    (scan.arm, scan.end) = (Some(arm), at);
                    if op == Code::OFFER {
                        continue;
                    }
                }
                let (&[operand, ref rest @ ..], ..=Code::JUMP) = (code, op) else { break };
                code = rest;
                if op == Code::JUMP {
                    code = tail(job.code, address(operand, u8_at(code, 0)));
                } else if op >= Code::ARM {
                    arm = Arm(u16::from_le_bytes([operand, low]));
                } else if op < Code::COPY || width == 0 {
                    put(tags, low as usize * width + operand as usize, at);
                } else {
                    copy(tags, width, low, operand);
                }
                continue;
            }
            let (least, mut left) = match *code {
                [least, most, ref rest @ ..] if op & !Code::LOW == Code::RUN => {
                    code = rest;
                    (least, most)
                }
                _ => (1, 1),
            };
            let (mut symbol, mut after) = read(input, at, alphabet, &mut scan.is_open);
            if op < Code::CASES {
                if symbol != op as usize {
                    break;
                }
                at = after;
            } else if op < Code::IF {
                let mut cases = low;
                while cases > 0
                    && let [byte, first, second, ref rest @ ..] = *code
                {
                    (code, cases) = (rest, cases - 1);
                    if symbol == byte as usize {
                        (code, at, cases) = (tail(job.code, address(first, second)), after, 0);
                    }
                }
            } else if op < Code::TAKE {
                let [first, second, ref set @ ..] = *code else { break };
                let (is_member, rest) = test_set(set, low, symbol);
                let is_taken = is_member || (low == 0 && symbol == Code::NO_BYTE);
                code = if is_taken { tail(job.code, address(first, second)) } else { rest };
            } else if op == Code::END {
                if symbol != Code::NO_BYTE {
                    break;
                }
            } else {
                let (set, mut needed) = (code, least);
                loop {
                    let is_member;
                    (is_member, code) = test_set(set, low, symbol);
                    if !is_member && low > 0 {
                        break;
                    }
                    (at, needed) = (after, needed.saturating_sub(1));
                    left = left.wrapping_sub((left != Code::UNBOUNDED) as u8);
                    if left == 0 {
                        break;
                    }
                    (symbol, after) = read(input, at, alphabet, &mut scan.is_open);
                }
                if needed > 0 {
                    break;
                }
            }
        }
        scan.stop = at;
        if !job.searches || scan.arm.is_some() || scan.origin >= input.len() {
            return;
        }
        scan.origin = read(input, scan.origin, alphabet, &mut false).1;
        (code, at, arm) = (job.code, scan.origin, Arm(0));
    }
}

#[inline(always)]
const fn copy(tags: &mut [usize], width: usize, to: u8, from: u8) {
    let mut tag = 0;
    while tag < width {
        let source = from as usize * width + tag;
        let value = if source < tags.len() { tags[source] } else { UNSET };
        put(tags, to as usize * width + tag, value);
        tag += 1;
    }
}

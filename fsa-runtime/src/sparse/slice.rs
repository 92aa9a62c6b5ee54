//! A sparse DFA over a slice: the one loop that small whole-input matchers, prefixes, lexers and searches share.

use super::{Checked, Code, address};
use crate::alphabet::Alphabet;
use crate::format::table_format;
use crate::room::put;
use crate::scan::{Arm, Found, Miss, Scan, UNSET};
use crate::search::{Resume, Scratch};

table_format! {
    pub struct Sparse<'a> {
        /// It starts at the first instruction.
        pub code: Checked<'a>,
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
    pub fn next<const MEMORY: usize, const RECALL: usize>(
        &self,
        input: &[u8],
        Resume { from, .. }: Resume,
        _: &mut Scratch<MEMORY, RECALL>,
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
        let (code, searches) = (self.code.start(), self.searches);
        let mut job = Job { scan: Scan::at(from), searches, arm: 0, code, input, tags };
        match (&self.alphabet, self.copied_tags) {
            (None, 0) => plain(&mut job),
            (None, width) => with_copies(&mut job, width),
            (Some(alphabet), width) => with_characters(&mut job, width, alphabet),
        }
        job.scan
    }
}

/// What the loop leaves in memory. A small core has registers only for what every instruction needs.
#[repr(C)]
struct Job<'a> {
    searches: bool,
    arm: u16,
    scan: Scan,
    /// The start of a [`Checked`] string that outlives this.
    code: *const u8,
    input: &'a [u8],
    tags: &'a mut [usize],
}

#[inline(never)]
const fn plain(job: &mut Job<'_>) {
    run(job, 0, None)
}

#[inline(never)]
const fn with_copies(job: &mut Job<'_>, width: usize) {
    run(job, width, None)
}

#[inline(never)]
const fn with_characters(job: &mut Job<'_>, width: usize, alphabet: &Alphabet<'_>) {
    run(job, width, Some(alphabet))
}

/// The symbol at `at`, and its width.
#[inline(always)]
const fn read(input: &[u8], at: usize, alphabet: Option<&Alphabet<'_>>) -> (usize, usize) {
    if at >= input.len() {
        return (Code::NO_BYTE, 1);
    }
    match alphabet {
        Some(alphabet) if input[at] >= 0x80 => {
            let symbol = alphabet.symbol_out_of_line(input, at);
            (0x80 + symbol.class.0, symbol.width)
        }
        _ => (input[at] as usize, 1),
    }
}

/// A record has `width` tags, where that matters.
#[inline(always)]
const fn run(job: &mut Job<'_>, width: usize, alphabet: Option<&Alphabet<'_>>) {
    loop {
        (job.scan.stop, job.arm) = (job.scan.origin, 0);
        attempt(job, width, alphabet);
        if !job.searches || job.scan.arm.is_some() || job.scan.origin >= job.input.len() {
            return;
        }
        job.scan.origin += read(job.input, job.scan.origin, alphabet).1;
    }
}

#[inline(always)]
const fn attempt(job: &mut Job<'_>, width: usize, alphabet: Option<&Alphabet<'_>>) {
    let (mut next, mut count) = (job.code, 0_usize);
    // SAFETY: the string is `Checked`. Each turn starts at an instruction, reads only within its `Code::length`, and goes
    // on to the one after it, to itself, or to an address in it.
    unsafe {
        loop {
            let (here, op) = (next, *next);
            let mut low = (op & Code::LOW) as usize;
            next = here.add(1);
            if op >= Code::MARK && op != Code::END {
                if op >= Code::FAIL {
                    if op != Code::FAIL {
                        (job.scan.arm, job.scan.end) = (Some(Arm(job.arm)), job.scan.stop);
                    }
                    if op == Code::OFFER {
                        continue;
                    }
                    return;
                }
                let operand = *next;
                next = here.add(2);
                if op == Code::JUMP {
                    next = job.code.add(address(operand, *next));
                } else if op >= Code::ARM {
                    job.arm = u16::from_le_bytes([operand, low as u8]);
                } else if op < Code::COPY || width == 0 {
                    put(job.tags, low * width + operand as usize, job.scan.stop);
                } else {
                    copy(job.tags, width, low, operand);
                }
                continue;
            }
            let (symbol, taken) = read(job.input, job.scan.stop, alphabet);
            if symbol == Code::NO_BYTE {
                job.scan.is_open = true;
            }
            if op < Code::CASES {
                if symbol != op as usize {
                    return;
                }
            } else if op < Code::IF {
                while low > 0 && symbol != *next as usize {
                    (next, low) = (next.add(3), low - 1);
                }
                if low == 0 {
                    continue;
                }
                next = job.code.add(address(*next.add(1), *next.add(2)));
            } else if op == Code::END {
                if symbol == Code::NO_BYTE {
                    continue;
                }
                return;
            } else {
                // `IF` and `RUN` have this bit, and two bytes before their sets.
                let set = next.add((op as usize & 0x10) / 8);
                next = set.add(2 * low);
                let mut is_member = low == 0 && (symbol == Code::NO_BYTE) == (op < Code::TAKE);
                while low > 0 && !is_member {
                    low -= 1;
                    is_member = symbol.wrapping_sub(*set.add(2 * low) as usize)
                        <= *set.add(2 * low + 1) as usize;
                }
                if op < Code::TAKE {
                    if is_member {
                        next = job.code.add(address(*here.add(1), *here.add(2)));
                    }
                    continue;
                }
                if !is_member {
                    if op < Code::RUN || count < *here.add(1) as usize {
                        return;
                    }
                    count = 0;
                    continue;
                }
                if op >= Code::RUN {
                    count += 1;
                    if count == *here.add(2) as usize && count != Code::UNBOUNDED as usize {
                        count = 0;
                    } else {
                        next = here;
                    }
                }
            }
            job.scan.stop += taken;
        }
    }
}

#[inline(always)]
const fn copy(tags: &mut [usize], width: usize, to: usize, from: u8) {
    let mut tag = 0;
    while tag < width {
        let source = from as usize * width + tag;
        let value = if source < tags.len() { tags[source] } else { UNSET };
        put(tags, to * width + tag, value);
        tag += 1;
    }
}

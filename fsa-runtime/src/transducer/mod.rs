//! A sequential transducer as tables: each transition has a short program that writes.

mod copier;
mod staging;

pub use copier::Copier;

use crate::alphabet::{Alphabet, Class, is_continuation};
use crate::api::Error;
use crate::api::position::Unit;
use crate::api::rewrite::Sink;
use crate::api::source::Source;
use crate::cells::{Cells, tail, u8_at};
use crate::format::table_format;
use crate::room::put;
use crate::scan::Miss;
use staging::Staging;

table_format! {
    /// State zero is dead, and the next is the start.
    pub struct Transducer<'a> {
        pub alphabet: Alphabet<'a>,
        pub states: usize,
        /// By class and state: the target, and the offset of the program.
        pub targets: Cells<'a>,
        pub steps: Cells<'a>,
        /// By state: the offset of the last program, or zero if the input may not end there.
        pub endings: Cells<'a>,
        /// Of [`Instruction`]s.
        pub programs: &'a [u8],
        pub copier: Option<Copier<'a>>,
    }
}

/// The first byte of an instruction. A source is a register, or any other number for the symbol just read.
pub struct Instruction;

impl Instruction {
    pub const END: u8 = 0;
    /// Up to this one, it is the number of bytes that follow, and are written.
    pub const LONGEST: u8 = 0xFD;
    /// Then a source.
    pub const WRITE: u8 = 0xFE;
    /// Then a source and a register.
    pub const HOLD: u8 = 0xFF;
    pub const CURRENT: u8 = u8::MAX;
}

const START: usize = 1;

/// The bytes of a symbol, with the first lowest.
type Encoding = u32;

impl Transducer<'_> {
    /// The state after a symbol, or after the end of the input: that is zero too if it may not end here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(
        &self,
        state: usize,
        symbol: Option<(Class, Encoding)>,
        held: &mut [Encoding],
        mut write: impl FnMut(u8),
    ) -> usize {
        let (next, program, current) = match symbol {
            Some((class, current)) => {
                let cell = class.0 * self.states + state;
                (self.targets.get(cell), self.steps.get(cell), current)
            }
            None => (usize::from(self.endings.get(state) != 0), self.endings.get(state), 0),
        };
        let mut program = tail(self.programs, program);
        while let [instruction @ 1..=u8::MAX, ref rest @ ..] = *program {
            let mut value = held.get(usize::from(u8_at(rest, 0))).copied().unwrap_or(current);
            program = match instruction {
                Instruction::HOLD => {
                    put(held, u8_at(rest, 1).into(), value);
                    tail(rest, 2)
                }
                Instruction::WRITE => {
                    write(value as u8);
                    while value > 0xFF {
                        value >>= 8;
                        write(value as u8);
                    }
                    tail(rest, 1)
                }
                length => {
                    let mut at = 0;
                    while at < length.into() {
                        write(u8_at(rest, at));
                        at += 1;
                    }
                    tail(rest, at)
                }
            };
        }
        next
    }

    /// One step of a stream, which gives the next state and the output. `out` has room for the longest.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push<'o>(
        &self,
        state: usize,
        byte: Option<u8>,
        held: &mut [Encoding],
        out: &'o mut [u8],
    ) -> (usize, Option<&'o [u8]>) {
        let mut length = 0;
        let symbol = byte.map(|byte| (self.alphabet.byte_class(byte), byte.into()));
        let next = self.step(state, symbol, held, |byte| {
            put(out, length, byte);
            length += 1;
        });
        (if byte.is_some() { next } else { START }, out.get(..length).filter(|_| next != 0))
    }

    /// Writes the output for all of `input`, with `HELD` registers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run<const HELD: usize, I: Source + ?Sized>(
        &self,
        input: &I,
        sink: &mut impl Sink<I>,
    ) -> Result<(), Error> {
        let (bytes, mut staging, mut held) = (input.as_ref(), Staging::new(), [0; HELD]);
        let (mut state, mut at) = (START, 0);
        sink.expect(bytes.len());
        loop {
            if let Some(copier) = &self.copier
                && state == copier.state
            {
                staging.make_room(sink);
                at = copier.copy(bytes, at, &mut staging);
                while I::UNIT == Unit::Character && is_continuation(u8_at(bytes, at)) {
                    staging.push(u8_at(bytes, at), sink);
                    at += 1;
                }
            }
            let symbol = self.alphabet.symbol_at(bytes, at);
            let (width, mut encoding) = (symbol.map_or(0, |symbol| symbol.width), 0);
            let mut left = width;
            while left > 0 {
                left -= 1;
                encoding = encoding << 8 | Encoding::from(u8_at(bytes, at + left));
            }
            state = self.step(
                state,
                symbol.map(|symbol| (symbol.class, encoding)),
                &mut held,
                |byte| staging.push(byte, sink),
            );
            if state == 0 {
                return Err(I::UNIT.mismatch(bytes, Miss(at)));
            } else if symbol.is_none() {
                staging.flush(sink);
                return Ok(());
            }
            at += width;
        }
    }

    /// Whether a glance shows that `input` is its own output.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn keeps(&self, input: &[u8]) -> bool {
        let ending = self.endings.get(START);
        let copies_all = |copier: Copier<'_>| copier.state == START && copier.copies_all(input);
        ending != 0
            && u8_at(self.programs, ending) == Instruction::END
            && self.copier.is_some_and(copies_all)
    }
}

//! A sequential transducer as tables: each transition has a short program that writes.

mod copier;
mod staging;

pub use copier::Copier;

use crate::alphabet::Alphabet;
use crate::api::Error;
use crate::api::binding::Source;
use crate::api::rewrite::Sink;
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

/// The first byte of an instruction. A source is a register, or any other number for the byte just read.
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

impl Transducer<'_> {
    /// The state after `byte`, or after the end of the input: that is zero too if it may not end here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(
        &self,
        state: usize,
        byte: Option<u8>,
        held: &mut [u8],
        mut write: impl FnMut(u8),
    ) -> usize {
        let (next, program) = match byte {
            Some(byte) => {
                let cell = self.alphabet.byte_class(byte).0 * self.states + state;
                (self.targets.get(cell), self.steps.get(cell))
            }
            None => (usize::from(self.endings.get(state) != 0), self.endings.get(state)),
        };
        let mut program = tail(self.programs, program);
        while let [instruction @ 1..=u8::MAX, ref rest @ ..] = *program {
            let value = held.get(usize::from(u8_at(rest, 0))).copied().or(byte).unwrap_or(0);
            program = match instruction {
                Instruction::HOLD => {
                    put(held, u8_at(rest, 1).into(), value);
                    tail(rest, 2)
                }
                Instruction::WRITE => {
                    write(value);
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
        held: &mut [u8],
        out: &'o mut [u8],
    ) -> (usize, Option<&'o [u8]>) {
        let mut length = 0;
        let next = self.step(state, byte, held, |byte| {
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
            }
            let byte = bytes.get(at).copied();
            state = self.step(state, byte, &mut held, |byte| staging.push(byte, sink));
            if state == 0 {
                return Err(I::UNIT.mismatch(bytes, Miss(at)));
            } else if byte.is_none() {
                staging.flush(sink);
                return Ok(());
            }
            at += 1;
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

//! A sparse DFA's string, checked once, so that its loop reads it with no bounds checks. Those would double the loop's size.

use super::Code;
use crate::format::field;

/// Its instructions are whole, each address in them is that of an instruction, and none runs off the end.
#[derive(Clone, Copy)]
pub struct Checked<'a>(&'a [u8]);

field!([] Checked<'a>,
    |reader| Checked::new(crate::format::Field::<&[u8]>::read(reader)),
    |code, writer| writer.string(code.0));

impl<'a> Checked<'a> {
    /// # Panics
    /// If `code` is not so, which fails the build.
    pub const fn new(code: &'a [u8]) -> Self {
        let (mut starts, mut at, mut last) = ([0_u8; 0x2000], 0, 0);
        while at < code.len() {
            starts[at / 8] |= 1 << (at % 8);
            (last, at) = (code[at], at + Code::length(code[at]));
        }
        assert!(at == code.len() && matches!(last, Code::JUMP | Code::FAIL | Code::ACCEPT));
        at = 0;
        while at < code.len() {
            let (op, next) = (code[at], at + Code::length(code[at]));
            let (mut place, end) = match op & !Code::LOW {
                Code::CASES => (at + 2, next),
                Code::IF => (at + 1, at + 2),
                _ if op == Code::JUMP => (at + 1, at + 2),
                _ => (0, 0),
            };
            while place < end {
                let target = super::address(code[place], code[place + 1]);
                assert!(starts[target / 8] >> (target % 8) & 1 != 0);
                place += 3;
            }
            at = next;
        }
        Self(code)
    }

    #[inline(always)]
    pub(super) const fn start(self) -> *const u8 {
        self.0.as_ptr()
    }
}

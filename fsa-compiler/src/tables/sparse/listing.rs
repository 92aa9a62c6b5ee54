//! A stream's sparse DFA as the blocks of generated code.
//!
//! Literal stretches stay a string, where a byte of the pattern costs one byte and no code. Every other place at which the
//! stream can rest has a number in that string, and a block of code. For `T=(?<n>\d{1,7});`:
//!
//! ```text
//! text      0  T  =  1  2  3
//! blocks    0: stop    1: clear, mark 0, go to 2    2: run 1..=7 of 0-9, mark 1, take `;` or stop    3: stop
//! ```
//!
//! No path comes back to a block without taking a byte, so the blocks have an order in which every jump goes forward.

use crate::arm::Arm;
use crate::support::{Interner, IntoVec, PushAll, index_type, vec_of};
use fsa_runtime::__private::Code;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

index_type!(pub BlockId);

#[derive(Clone, Debug)]
pub struct Listing {
    /// Each number in the text, and the block that it stands for.
    pub entries: Vec<(u8, BlockId)>,
    /// Each ends in [`Statement::Leave`].
    pub blocks: Vec<Vec<Statement>>,
    pub has_optional_groups: bool,
    pub(crate) text: Vec<u8>,
    /// The places that end a frame have the last numbers.
    pub(crate) first_final: u8,
}

pub type Ranges = Vec<RangeInclusive<u8>>;

#[derive(Clone, Debug)]
pub enum Statement {
    If(Ranges, Exit),
    /// Takes a byte of `set` and rests at `place`, up to `most` times. After fewer than `least`, another byte fails.
    Run {
        set: Ranges,
        least: u8,
        most: u8,
        place: u16,
    },
    Mark {
        record: u8,
        tag: u8,
    },
    Copy {
        to: u8,
        from: u8,
    },
    Arm(Arm),
    Leave(Exit),
}

#[derive(Clone, Copy, Debug)]
pub enum Exit {
    /// Takes the byte, and rests at this place of the text.
    Take(u16, Option<Arm>),
    Go(BlockId),
    /// Fails, or after the last byte of a frame, accepts.
    Stop,
}

/// A block while its places and jumps are still addresses in the sparse string.
struct Reader<'a> {
    code: &'a [u8],
    /// The addresses at which a block starts.
    leaders: BTreeSet<usize>,
}

impl Reader<'_> {
    fn address(&self, at: usize) -> usize {
        u16::from_le_bytes([self.code[at], self.code[at + 1]]).into()
    }

    fn arm(&self, at: usize) -> Arm {
        Arm(u16::from_le_bytes([self.code[at + 1], self.code[at] & Code::LOW]).into())
    }

    fn ranges(&self, bytes: std::ops::Range<usize>) -> Ranges {
        self.code[bytes].chunks(2).map(|range| range[0]..=range[0] + range[1]).into_vec()
    }

    /// The first instruction from `at` that does anything.
    fn settled(&self, mut at: usize) -> usize {
        loop {
            at = match self.code[at] {
                Code::JUMP => self.address(at + 1),
                Code::FINAL | Code::MAYBE => at + 1,
                _ => return at,
            };
        }
    }

    /// Sets the arm at once, so that arms which end alike rest in one place.
    fn take(&self, mut at: usize) -> Exit {
        let mut arm = None;
        loop {
            at = match self.code[at] {
                Code::JUMP => self.address(at + 1),
                Code::MAYBE => at + 1,
                op if op & !Code::LOW == Code::ARM => {
                    arm = Some(self.arm(at));
                    at + 2
                }
                _ => return Exit::Take(at as u16, arm),
            };
        }
    }

    fn go(&self, at: usize) -> Exit {
        Exit::Go(BlockId(self.settled(at)))
    }

    fn block(&self, mut at: usize) -> Vec<Statement> {
        let mut block = Vec::new();
        let last = loop {
            let (op, next) = (self.code[at], at + Code::length(self.code[at]));
            let (low, one) = (op & Code::LOW, |byte: u8| vec![byte..=byte]);
            match op & !Code::LOW {
                ..Code::CASES => {
                    block.push(Statement::If(one(op), self.take(next)));
                    break Exit::Stop;
                }
                Code::CASES => block.push_all((at + 1..next).step_by(3).map(|case| {
                    Statement::If(one(self.code[case]), self.take(self.address(case + 1)))
                })),
                // A frame never sees the end of the input.
                Code::IF if low == 0 => {}
                Code::IF => block
                    .push(Statement::If(self.ranges(at + 3..next), self.go(self.address(at + 1)))),
                Code::TAKE if low == 0 => break self.take(next),
                Code::TAKE => {
                    block.push(Statement::If(self.ranges(at + 1..next), self.take(next)));
                    break Exit::Stop;
                }
                Code::RUN => block.push(Statement::Run {
                    set: self.ranges(at + 3..next),
                    least: self.code[at + 1],
                    most: self.code[at + 2],
                    place: at as u16,
                }),
                Code::MARK => block.push(Statement::Mark { record: low, tag: self.code[at + 1] }),
                Code::COPY => block.push(Statement::Copy { to: low, from: self.code[at + 1] }),
                Code::ARM => block.push(Statement::Arm(self.arm(at))),
                _ if op == Code::JUMP || op >= Code::FINAL => break self.go(at),
                _ => break Exit::Stop,
            }
            at = next;
            if self.leaders.contains(&at) {
                break self.go(at);
            }
        };
        block.push(Statement::Leave(last));
        block
    }

    /// Finds the leaders, and gives the addresses at which a stream can rest.
    fn explore(&mut self) -> BTreeSet<usize> {
        let (mut places, mut resting, mut entered) = (BTreeSet::new(), vec![0, 1], Vec::new());
        while !resting.is_empty() {
            while let Some(at) = resting.pop() {
                match (places.insert(at), self.code[at]) {
                    (false, _) => {}
                    (true, ..Code::CASES) => resting.push(at + 1),
                    (true, _) => entered.push(self.settled(at)),
                }
            }
            while let Some(at) = entered.pop() {
                let block = if self.leaders.insert(at) { self.block(at) } else { Vec::new() };
                for mut statement in block {
                    let (place, target) = statement.links();
                    resting.push_all(place.map(|place| usize::from(*place)));
                    entered.push_all(target.map(|target| target.0));
                }
            }
        }
        places
    }

    /// The leaders, each before all that it jumps to.
    fn order(&self) -> Vec<usize> {
        let (mut order, mut seen) = (Vec::new(), BTreeSet::new());
        let mut pending = vec_of(self.leaders.iter().map(|&leader| (leader, false)));
        while let Some((at, is_done)) = pending.pop() {
            if is_done {
                order.push(at);
            } else if seen.insert(at) {
                pending.push((at, true));
                for mut statement in self.block(at) {
                    pending.push_all(statement.links().1.map(|target| (target.0, false)));
                }
            }
        }
        order.reverse();
        order
    }
}

impl Statement {
    /// The place at which it may rest, and the block that it may go to.
    fn links(&mut self) -> (Option<&mut u16>, Option<&mut BlockId>) {
        match self {
            Self::Run { place, .. }
            | Self::If(_, Exit::Take(place, _))
            | Self::Leave(Exit::Take(place, _)) => (Some(place), None),
            Self::If(_, Exit::Go(target)) | Self::Leave(Exit::Go(target)) => (None, Some(target)),
            _ => (None, None),
        }
    }
}

impl Listing {
    /// `None` if it has more entries than the text has numbers.
    pub(crate) fn new(code: &[u8], has_optional_groups: bool) -> Option<Self> {
        let mut reader = Reader { code, leaders: BTreeSet::new() };
        let places = vec_of(reader.explore());
        let order = reader.order();
        let block_at = |at: usize| order.iter().position(|&leader| leader == at).map(BlockId);
        let entry = |at: usize| (code[at] == Code::FINAL, reader.settled(at));
        let coded = places.iter().copied().filter(|&at| code[at] >= Code::CASES);
        let mut entries = Interner::new();
        BTreeSet::from_iter(coded.map(entry)).into_iter().for_each(|key| _ = entries.intern(key));
        let number = |index: usize| u8::try_from(usize::from(Code::CASES) + index).ok();
        let first_final = number(entries.values().partition_point(|entry| !entry.0))?;
        let text = places.iter().map(|&at| match code[at] {
            byte @ ..Code::CASES => Some(byte),
            _ => number(entries.intern(entry(at))),
        });
        let text = text.collect::<Option<_>>()?;
        let mut blocks = vec_of(order.iter().map(|&leader| reader.block(leader)));
        for statement in blocks.iter_mut().flatten() {
            match statement.links() {
                (Some(place), _) => *place = places.binary_search(&(*place).into()).ok()? as u16,
                (_, Some(target)) => *target = block_at(target.0)?,
                _ => {}
            }
        }
        let entries = entries
            .values()
            .iter()
            .enumerate()
            .map(|(index, entry)| number(index).zip(block_at(entry.1)));
        Some(Self {
            entries: entries.collect::<Option<_>>()?,
            blocks,
            has_optional_groups,
            text,
            first_final,
        })
    }

    pub(crate) fn statements(&self) -> usize {
        self.blocks.iter().map(Vec::len).sum()
    }
}

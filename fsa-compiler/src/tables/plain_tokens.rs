//! The states that a lexer's first byte leads to, where they accept one arm whatever follows.

use super::Tables;
use crate::alphabet::{Alphabet, Class};
use crate::dfa::{DfaState, Machine};
use crate::support::{Interner, group_by_key};
use crate::syntax::ByteSet;
use fsa_runtime::__private::{PlainTokens, Sequel, Stride};

/// Each takes 256 bytes, and this many stay well inside the first cache.
const MOST_ROWS: usize = 32;
/// A run of fewer bytes is of digits or blanks, and short.
const FEWEST_IN_NAMES: usize = 26;

/// `None` if there are none.
pub(crate) fn plain_tokens(machine: &Machine, alphabet: &Alphabet) -> Option<Tables> {
    let (dfa, classes) = (&machine.dfa, alphabet.byte_classes());
    let wide = alphabet.wide_classes();
    let accepted = |state: DfaState| {
        let label = &dfa.labels[state.0];
        let is_uniform =
            label.by_class.iter().chain(&label.at_end).all(|&action| action == label.at_end[0]);
        machine.actions[label.at_end[0].0].accept.filter(|_| is_uniform && label.test.is_none())
    };
    let entered = |class: Class| {
        let state = dfa.next(dfa.start(), class);
        let agrees = |&start: &DfaState| {
            dfa.labels[start.0].test.is_none() && dfa.next(start, class) == state
        };
        Some((state, accepted(state).filter(|_| dfa.starts.iter().all(agrees))?))
    };
    let sequel = |state: DfaState, byte: usize| match classes
        .get(byte)
        .map(|&class| dfa.next(state, class))
    {
        Some(DfaState::DEAD) => Sequel::Ends,
        Some(target) if target == state => Sequel::Extends,
        None if wide.iter().all(|&class| dfa.next(state, class) == DfaState::DEAD) => Sequel::Ends,
        _ => Sequel::Leaves,
    };

    let mut states = group_by_key(
        classes.iter().enumerate().filter_map(|(byte, &class)| Some((entered(class)?, byte))),
    );
    states.sort_by_key(|(_, bytes)| std::cmp::Reverse(bytes.len()));
    let (mut firsts, mut rows, mut names) =
        ([[0, 0, 0, Stride::ByDfa as u8]; 0x100], Interner::new(), Vec::new());
    for ((state, arm), bytes) in states {
        let row: [u8; 0x100] = std::array::from_fn(|byte| sequel(state, byte) as u8);
        let run = ByteSet::of(
            (0..=u8::MAX).filter(|&byte| row[usize::from(byte)] == Sequel::Extends as u8),
        );
        let (row, [low, high]) = (rows.intern(row), (arm.0 as u16).to_le_bytes());
        let stride = match run.len() {
            _ if row >= MOST_ROWS => Stride::ByDfa,
            ..FEWEST_IN_NAMES => Stride::ByBytes,
            _ if names.is_empty() || names == [run.run()] => {
                names = vec![run.run()];
                Stride::ByVectors
            }
            // The DFA skips long runs by vector.
            0x60.. => Stride::ByDfa,
            _ => Stride::ByBytes,
        };
        bytes.into_iter().for_each(|byte| firsts[byte] = [low, high, row as u8, stride as u8]);
    }
    let rows = &rows.values()[..rows.len().min(MOST_ROWS)];
    (!rows.is_empty()).then(|| Tables::of(&PlainTokens { firsts: &firsts, rows, names: &names }))
}

//! Which segments of a text are whole tokens, by their first byte and the byte after them.
//!
//! The runtime's `segments` says how a text is cut. A first byte is *plain* if every segment that starts with it
//! leaves the DFA in a state that accepts one and the same arm. It is the whole token if the next byte kills all
//! of those states.

use super::Tables;
use crate::alphabet::{Alphabet, Class};
use crate::arm::Arm;
use crate::dfa::{DfaState, Machine};
use crate::support::{Interner, PushAll, vec_of};
use crate::syntax::ByteSet;
use fsa_runtime::__private::{self as runtime, PlainTokens, Quotes, SegmentSets};

const BLANKS: &[u8] = b" \t\n\r\x0B\x0C";

struct Lexer<'a> {
    machine: &'a Machine,
    /// Of each byte, or of each ASCII character.
    classes: Vec<Class>,
    wide: Vec<Class>,
}

/// As the runtime's `Quotes`, with the states after a string.
struct Quoted {
    quote: u8,
    escapes: ByteSet,
    is_ascii: bool,
    closed: [DfaState; 2],
}

impl Lexer<'_> {
    fn next(&self, state: DfaState, byte: u8) -> DfaState {
        self.machine.dfa.next(state, self.classes[usize::from(byte)])
    }

    /// The state after a token's first byte, if that does not depend on what stands before it.
    fn entered(&self, byte: u8) -> DfaState {
        let dfa = &self.machine.dfa;
        let after = |&start: &DfaState| match self.classes.get(usize::from(byte)) {
            Some(&class) if dfa.labels[start.0].test.is_none() => dfa.next(start, class),
            _ => DfaState::DEAD,
        };
        let state = after(&dfa.start());
        if dfa.starts.iter().all(|start| after(start) == state) { state } else { DfaState::DEAD }
    }

    /// The arm that `state` accepts whatever follows.
    fn accepted(&self, state: DfaState) -> Option<Arm> {
        let label = &self.machine.dfa.labels[state.0];
        let is_uniform =
            label.by_class.iter().chain(&label.at_end).all(|&action| action == label.at_end[0]);
        self.machine.actions[label.at_end[0].0]
            .accept
            .filter(|_| is_uniform && label.test.is_none())
    }

    /// The ASCII bytes on which the state after `first` loops, if it accepts.
    fn run_after(&self, first: u8) -> ByteSet {
        let state = self.entered(first);
        let accepts = self.accepted(state).is_some();
        ByteSet::of((0..0x80).filter(|&byte| accepts && self.next(state, byte) == state))
    }

    /// `states`, and all that the bytes of `run` lead to from them.
    fn closure(&self, states: impl IntoIterator<Item = DfaState>, run: ByteSet) -> Vec<DfaState> {
        let (mut all, mut done) = (Interner::new(), 0);
        states.into_iter().for_each(|state| _ = all.intern(state));
        while let Some(&state) = all.values().get(done) {
            run.iter().for_each(|byte| _ = all.intern(self.next(state, byte)));
            done += 1;
        }
        all.values().to_vec()
    }

    /// The bytes that leave any of `states` alive.
    fn prolonging(&self, states: &[DfaState]) -> ByteSet {
        let lives = |class: &Class| {
            states.iter().any(|&state| self.machine.dfa.next(state, *class) != DfaState::DEAD)
        };
        let is_wide = self.wide.iter().any(lives);
        ByteSet::of(
            (0..=u8::MAX)
                .filter(|&byte| self.classes.get(usize::from(byte)).map_or(is_wide, lives)),
        )
    }

    /// The blanks of which any run is nothing but `skipped` tokens, one such arm, and the bytes that may prolong the run.
    fn skipped_blanks(&self, skipped: &[Arm]) -> Option<(ByteSet, Arm, ByteSet)> {
        let skipping = |state| self.accepted(state).filter(|arm| skipped.contains(arm));
        let blanks = ByteSet::of(
            BLANKS.iter().copied().filter(|&byte| skipping(self.entered(byte)).is_some()),
        );
        let states = self.closure(blanks.iter().map(|byte| self.entered(byte)), blanks);
        let is_all =
            states.iter().all(|&state| state == DfaState::DEAD || skipping(state).is_some());
        Some((blanks, skipping(*states.first()?).filter(|_| is_all)?, self.prolonging(&states)))
    }

    /// The string that `quote` opens, if it is a loop and then the same quote.
    fn string(&self, quote: u8) -> Option<Quoted> {
        let (dfa, opened) = (&self.machine.dfa, self.entered(quote));
        // The state after the first quote differs from the loop's where three quotes open another token.
        let inside = self.next(opened, b'a');
        let (states, closed) =
            ([opened, inside], [opened, inside].map(|state| self.next(state, quote)));
        let stays = |class: Class| states.iter().all(|&state| dfa.next(state, class) == inside);
        let escapes =
            (0..0x80).filter(|&byte| byte != quote && !stays(self.classes[usize::from(byte)]));
        let is_ascii = !self.classes.iter().skip(0x80).chain(&self.wide).all(|&class| stays(class));
        let is_plain = states.iter().all(|state| dfa.labels[state.0].test.is_none());
        (is_plain && self.accepted(closed[1]).is_some() && self.next(inside, b'a') == inside)
            .then(|| Quoted { quote, escapes: ByteSet::of(escapes), is_ascii, closed })
    }

    /// The run that the most first bytes start.
    fn names(&self) -> ByteSet {
        let firsts = vec_of((0..0x80).map(|byte| self.entered(byte)));
        let share = |state: DfaState| firsts.iter().filter(|&&own| own == state).count();
        let runs =
            (b'!'..0x80).map(|byte| (self.run_after(byte), share(firsts[usize::from(byte)])));
        runs.filter(|run| run.0.len() > 0).max_by_key(|run| run.1).unwrap_or_default().0
    }
}

/// `None` if no token is plain. The arms that are `skipped` need not be reported.
pub(crate) fn plain_tokens(
    machine: &Machine,
    alphabet: &Alphabet,
    skipped: &[Arm],
) -> Option<Tables> {
    let lexer = Lexer { machine, classes: alphabet.byte_classes(), wide: alphabet.wide_classes() };
    let skipping = lexer.skipped_blanks(skipped);
    let own_blanks =
        || ByteSet::of(lexer.run_after(b' ').iter().filter(|byte| BLANKS.contains(byte)));
    let (blanks, after_blanks) =
        skipping.map_or_else(|| (own_blanks(), ByteSet::default()), |own| (own.0, own.2));
    let names = lexer.names().without(blanks);
    let string = b"\"'"
        .iter()
        .filter(|&&quote| !names.contains(quote))
        .find_map(|&quote| lexer.string(quote));
    let digits = ByteSet::of(names.iter().filter(u8::is_ascii_digit));

    // A kind is the set of bytes that prolong it, and its bit is its place here.
    let mut sets = vec![ByteSet::default().complement(), after_blanks];
    let (mut arms, mut kinds) = ([0; 0x100], [PlainTokens::NOT_PLAIN; 0x100]);
    for first in (0..=u8::MAX).filter(|&byte| !after_blanks.contains(byte)) {
        let run = [digits, names, blanks].into_iter().find(|run| run.contains(first));
        let states = match &string {
            Some(string) if string.quote == first => string.closed.to_vec(),
            _ if lexer.entered(first) == DfaState::DEAD => continue,
            _ => lexer.closure([lexer.entered(first)], run.unwrap_or_default()),
        };
        let Some(arm) = lexer.accepted(states[0]) else { continue };
        let set = lexer.prolonging(&states);
        let place = sets.iter().position(|&own| own == set).unwrap_or(sets.len());
        if states.iter().all(|&state| lexer.accepted(state) == Some(arm))
            && place < u32::BITS as usize
        {
            sets.push_all((place == sets.len()).then_some(set));
            (arms[usize::from(first)], kinds[usize::from(first)]) = (arm.0 as u32, 1 << place);
        }
    }
    let prolonged = |byte: usize| {
        let bits = sets.iter().rev().map(|set| u32::from(set.contains(byte as u8)));
        bits.fold(0, |all, bit| all << 1 | bit)
    };
    let escapes = string.as_ref().map_or_else(ByteSet::default, |string| string.escapes);
    let [blanks, names, escapes] =
        &[blanks, names, escapes].map(|set| runtime::ByteSet::to_bytes(set.iter()));
    let quotes = string.map(|Quoted { quote, is_ascii, .. }| Quotes { quote, escapes, is_ascii });
    kinds.iter().any(|&kind| kind != PlainTokens::NOT_PLAIN).then(|| {
        Tables::of(&PlainTokens {
            sets: SegmentSets { blanks, names, quotes, skips_blanks: skipping.is_some() },
            skipping: skipping.map_or(0, |own| own.1.0),
            by_byte: &std::array::from_fn(|at| {
                let byte = at % 0x100;
                [arms[byte], kinds[byte], prolonged(byte)][at / 0x100].to_le_bytes()
            }),
        })
    })
}

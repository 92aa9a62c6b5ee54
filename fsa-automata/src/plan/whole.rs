//! Whole-input matchers and streams.

use super::subject::Subject;
use super::{Decider, Failure, Form, Matcher, Mode, Optimize, Planner, Platform, Short, Tables};
use crate::dfa::{Anchor, Dfa, Machine, Report, Rules};
use crate::error::Error;
use crate::nfa::EpsilonFree;
use crate::syntax::{Input, Unit};
use crate::tables::{
    self, AlphabetTables, ByteDfa, Code, CompactTables, Comparisons, Kernels, Markers,
};

// The counts of states include the dead one.
const SHIFT_STATES: usize = 10;
const SHUFFLE_STATES: usize = 16;
const SHUFFLE_CLASSES: usize = 16;
const PAIR_CELLS: usize = 4096;
/// The runtime steps through an input of up to this many bytes, whatever other kernels it has.
const TINY_INPUT: usize = 16;
const BYTE_STATES: usize = 256;
const CODE_STATES: usize = 128;

impl Planner<'_> {
    pub(super) fn decider(&mut self) -> Result<Decider, Error> {
        let searches = self.request.mode == Mode::Search;
        let nodes = self.request.arms.iter().map(|arm| arm.pattern.node.with_groups(&[]));
        let subject = self.subject(
            nodes
                .map(|node| if searches { node.with_open_head().with_open_tail() } else { node })
                .collect(),
            &[],
        )?;
        let rules = if searches {
            Rules::new(Anchor::Anywhere, Report::EachEarliest)
        } else {
            Rules::new(Anchor::Input, Report::AtEnd)
        };
        let Some(built) = self.main_dfa(&subject, &rules)? else {
            return Ok(Decider::BitParallel(
                self.bit_parallel(&subject, &EpsilonFree::new(&subject.nfa)?, rules.anchor)?.0,
            ));
        };
        let dfa = built.dfa;
        let reads_bytes = subject.alphabet.unit == Unit::Byte || self.request.input == Input::Text;
        let bytes = if reads_bytes && dfa.len() <= BYTE_STATES {
            ByteDfa::new(&dfa, &subject.alphabet)
        } else {
            None
        };
        let tuned = match (bytes, self.request.optimize) {
            (Some(bytes), Optimize::Speed) => Some(self.kernels(&subject, &dfa, &bytes)),
            (Some(bytes), Optimize::Size) => CompactTables::new(&bytes)
                .filter(|_| self.request.arms.len() < 0xFF)
                .map(Decider::Compact),
            (None, _) => self.whole_code(&subject, &dfa).map(Decider::Code),
        };
        let decider = tuned.unwrap_or_else(|| Decider::Table {
            table: subject.tables(tables::table(&dfa.specials_first(), false, self.footprint())),
            states: dfa.len(),
        });
        let engine = match &decider {
            Decider::Compact(_) => "DFA in compact tables",
            Decider::Kernels { short: Short::FixedLength(_), .. } | Decider::FixedLength(_) => {
                "DFA of fixed length"
            }
            Decider::Kernels { short: Short::Code(_), .. } | Decider::Code(_) => "DFA as code",
            _ => "DFA",
        };
        self.summary.add(engine, dfa.len() - 1);
        Ok(decider)
    }

    /// What decides short inputs before `matcher` is asked.
    pub(super) fn markers(&mut self, matcher: &Matcher) -> Option<Markers> {
        let request = self.request;
        let Matcher::Decider(
            Decider::Kernels { short: Short::Kernels | Short::Code(_), .. } | Decider::Code(_),
        ) = matcher
        else {
            return None;
        };
        let ([arm], Platform::Hosted, Form::Function) =
            (&request.arms[..], request.platform, request.form)
        else {
            return None;
        };
        Markers::new(&arm.pattern.node.with_groups(&[]))
            .inspect(|_| self.summary.add("bit streams for short input", 0))
    }

    fn whole_code(&self, subject: &Subject, dfa: &Dfa) -> Option<Code> {
        self.code(subject, CODE_STATES, || {
            (dfa.len() <= CODE_STATES).then(|| Machine::from_verdicts(dfa, false))
        })
    }

    fn kernels(&self, subject: &Subject, dfa: &Dfa, bytes: &ByteDfa) -> Decider {
        let (request, states) = (self.request, bytes.dfa.len());
        let is_hosted = request.platform == Platform::Hosted;
        let has_vectors = is_hosted && request.form != Form::ConstFunction;
        let lengths = bytes.dfa.lengths();
        let is_whole = request.mode == Mode::Whole;
        let shuffle = has_vectors
            && lengths.is_none()
            && states <= SHUFFLE_STATES
            && bytes.dfa.classes <= SHUFFLE_CLASSES;
        let kernels = Kernels {
            shift: is_hosted && is_whole && states <= SHIFT_STATES,
            pairs: is_hosted
                && request.form != Form::Stream
                && states > SHIFT_STATES
                && bytes.dfa.classes.pow(2) * states <= PAIR_CELLS
                && subject.nodes.iter().any(|node| node.shortest <= TINY_INPUT),
            shuffle,
            lanes: has_vectors && is_whole && lengths.is_none() && !shuffle,
        };
        let fixed = if request.form != Form::Stream && request.arms.len() == 1 {
            tables::fixed_length(
                bytes,
                if has_vectors { Comparisons::Vectors } else { Comparisons::Lookups },
            )
        } else {
            None
        };
        let short = match fixed {
            Some(blob) if request.failure == Failure::Silent => return Decider::FixedLength(blob),
            Some(blob) => Short::FixedLength(blob),
            None if is_hosted
                && !kernels.shift
                && lengths.is_none_or(|(_, most)| most > TINY_INPUT) =>
            {
                self.whole_code(subject, dfa).map_or(Short::Kernels, Short::Code)
            }
            None if is_hosted => Short::Kernels,
            // Without vectors, code beats the table only where it can skip words.
            None => match self.whole_code(subject, dfa) {
                Some(code) if code.states.iter().any(|state| state.run.is_some()) => {
                    return Decider::Code(code);
                }
                _ => Short::Kernels,
            },
        };
        let table = Tables {
            alphabet: AlphabetTables::new(&bytes.alphabet, self.footprint()),
            blob: tables::table(&bytes.dfa, false, self.footprint()),
        };
        Decider::Kernels { table, kernels: kernels.tables(bytes), short }
    }
}

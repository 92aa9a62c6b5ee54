//! A stream whose arms bind. The runtime's `stream/kept` has the idea.

use super::encoding::Encoded;
use super::sparse::note;
use super::{
    ArmRequest, Engine, Findings, KeepingPlan, Lookup, Mode, Note, Planner, Tracker, tuning,
};
use crate::algebra::longest_match;
use crate::arm::Arm;
use crate::dfa::{Anchor, Machine, Report, Rules, determinize};
use crate::error::{Cause, Error};
use crate::limits;
use crate::nfa::EpsilonFree;
use crate::support::vec_of;
use crate::syntax::{End, Kind, Look, Node, Repeat, Side, SymbolSet, Unit};
use crate::tables::{Reader, SparseDfa, Tables};
use fsa_runtime::__private::{AgedThreads, Starts};

impl Planner<'_> {
    pub(super) fn keeping(&mut self, buffer: Option<usize>) -> Result<KeepingPlan, Error> {
        let most = self.longest_kept(buffer)?;
        if self.request.mode == Mode::Whole {
            let stream = self.stream()?;
            return Ok(KeepingPlan {
                slowest_step: stream.slowest_step + tuning::THREAD,
                tracker: Tracker::Whole(stream),
                most,
                ring: most,
                ages: 0,
            });
        }
        let nodes = vec_of(self.request.arms.iter().map(|arm| arm.pattern.node.with_groups(&[])));
        if self.listed_looks().iter().any(|look| look.side == Side::Behind) {
            return self.by_ends(most);
        }
        let has_assertions = nodes
            .iter()
            .any(|node| node.has_looks || node.any(|kind| matches!(kind, Kind::Assert(_))));
        let is_anchored = nodes.iter().all(|node| node.is_anchored(End::Start));
        let (encoded, ring) = (self.encode(nodes, &[])?, most + if has_assertions { 2 } else { 0 });
        if let Some((tracker, ages, slowest_step)) = self.starts(&encoded, is_anchored)? {
            return Ok(KeepingPlan { tracker, most, ring, ages, slowest_step });
        }

        let free = EpsilonFree::new(&encoded.nfa)?;
        let nfa = self.pike_vm(
            &encoded,
            &free,
            &Rules::new(Anchor::Anywhere, Report::EachEarliest),
            self.why_no_dfa(),
        )?;
        let contexts = encoded.alphabet.context_count() as u8;
        let tables = Tables::of(&AgedThreads { nfa: nfa.tables.view(), contexts, is_anchored });
        Ok(KeepingPlan {
            tracker: Tracker::Threads(Lookup { tables, note: nfa.note }),
            most,
            ring,
            ages: free.moves.len(),
            // It steps, and looks for a match before the byte and in each context after it.
            slowest_step: free.moves.iter().map(|moves| 1 + moves.len()).sum::<usize>()
                * tuning::NFA_MOVE
                * if has_assertions { 2 + usize::from(contexts) } else { 3 },
        })
    }

    /// A look behind makes a start depend on more than one byte before it. So the ring has room for what the looks see, and
    /// the start is found there once a match has ended.
    fn by_ends(&mut self, most: usize) -> Result<KeepingPlan, Error> {
        let request = self.request;
        let refusal = |cause: &str, look: &Look| {
            let help = "bound the repeats, as in `{1,8}`, and end the pattern with its terminator; or use `frames`";
            Error::new(format!("a searching stream that binds and looks behind {cause}"), help)
                .at(look.source.clone())
        };
        let (mut behind, mut seen) = (self.listed_looks(), 1);
        behind.retain(|look| look.side == Side::Behind);
        for look in &behind {
            let length = longest_match(&request.arms[0].pattern.with_node(look.body.clone()))?;
            seen += length.ok_or_else(|| {
                refusal("keeps what its looks see, and this one has no greatest length", look)
            })?;
        }
        if !self.longest_kept(None).is_ok_and(|longest| longest <= most) {
            return Err(refusal("needs room for its longest match", &behind[0]));
        }
        let (stream, reveals_late) = self.stream_of_ends()?;
        if reveals_late {
            return Err(refusal(
                "cannot wait for the byte after a match, as an assertion at its end does",
                &behind[0],
            ));
        }
        let passed = Node::set(SymbolSet::new(Unit::Byte, [(0, 0xFF)]));
        let passed = Node::from(Kind::Repeat(
            passed,
            Repeat { least: 0, most: None, greedy: false, source: None },
        ));
        let start = |arm: &ArmRequest| {
            let own = Kind::Group(arm.pattern.node.with_groups(&[]), String::new()).into();
            let pattern = arm.pattern.with_node(Node::concat([passed.clone(), own]));
            self.extractor(&ArmRequest { pattern, groups: vec![String::new()] }, 0)
        };
        let (starts, slowest_step) = (
            request.arms.iter().map(start).collect::<Result<_, _>>()?,
            stream.slowest_step + tuning::THREAD,
        );
        let ring = limits::kept_bytes(most + seen)?;
        Ok(KeepingPlan {
            tracker: Tracker::Ends { stream, starts },
            most,
            ring,
            ages: 1,
            slowest_step,
        })
    }

    /// The DFA of one start, how many starts can be alive, and the slowest step.
    fn starts(
        &mut self,
        Encoded { nfa, alphabet, .. }: &Encoded,
        is_anchored: bool,
    ) -> Result<Option<(Tracker, usize, usize)>, Error> {
        let rules = Rules::new(Anchor::Scan, Report::Earliest);
        let Some(built) =
            self.determinized(nfa, |budget| determinize(nfa, alphabet, &rules, budget))?
        else {
            return Ok(None);
        };
        let dfa = built.dfa.minimized();
        self.findings = Findings::new(self.request, alphabet, &dfa, |reached| dfa.winners(reached));
        let Some(sparse) = SparseDfa::new(
            &Machine::from_verdicts(&dfa, alphabet),
            alphabet,
            Reader::Starts,
            false,
        ) else {
            return Ok(None);
        };
        let (code, looks_behind) = (&sparse.code, sparse.looks_behind);
        let (looks_ahead, bits) =
            (alphabet.looks_ahead(), |most: usize| usize::BITS - most.leading_zeros());
        let (address_bits, count_bits) =
            (bits(code.len() - 1), bits(sparse.greatest_count.max(looks_ahead.into())));
        let slot_bits = (address_bits + count_bits + bits(self.request.arms.len() - 1))
            .next_power_of_two()
            .max(u8::BITS);
        let tables = Tables::of(&Starts {
            code,
            looks_behind,
            looks_ahead,
            is_anchored,
            address_bits,
            count_bits,
        });
        // The NFA engine has a slot for each of its states.
        let slots = sparse
            .slots(alphabet)
            .filter(|&slots| slots <= nfa.states.len() || self.request.engine == Engine::Dfa);
        Ok(slots.map(|slots| {
            let note = note(&sparse, "").with([Note::new(
                format!("run from up to {slots} starts at once"),
                "the leftmost gives the groups",
            )]);
            let steps = sparse
                .steps(alphabet, tuning::INTERPRETED)
                .into_iter()
                .take(1 + usize::from(looks_behind) + slots);
            let slowest = steps.map(|step| step + tuning::THREAD).sum::<usize>()
                * (1 + usize::from(alphabet.looks_ahead()));
            // A late match and a new start need a slot each.
            let tracker =
                Tracker::Starts { table: Lookup { tables, note }, slot_bits, looks_behind };
            (tracker, slots.max(1 + usize::from(looks_ahead)), tuning::STEP + slowest)
        }))
    }

    fn longest_kept(&self, buffer: Option<usize>) -> Result<usize, Error> {
        let mut longest = 0;
        for (index, arm) in self.request.arms.iter().enumerate() {
            let bounded = longest_match(&arm.pattern)?.into_iter().chain(buffer).min();
            longest = longest.max(bounded.ok_or_else(|| {
                let cause = "a stream that binds keeps its match, and this one has no greatest length";
                let help = "add `buffer = N`, and a longer match gives `ErrorKind::Full`; or bound the repeats, as in `{1,8}`";
                Error::new(cause, help).because(Cause::Arm(Arm(index)))
            })?);
        }
        limits::kept_bytes(longest)
    }
}

//! From states to instructions.
//!
//! A *choice* has an edge for each symbol. Writing one peels a part off it (what all its edges do first, a run, the single
//! bytes, or one set) and leaves a simpler choice, whose code follows. Equal choices are written once.

use super::graph::{Accepts, Edge, Entry, Graph, Op};
use super::{Reader, SparseDfa};
use crate::dfa::{DfaState, Edit};
use crate::support::{Arrange, Interner, PushAll, index_type, vec_of};
use crate::syntax::ByteSet;
use fsa_runtime::__private::Code;
use std::rc::Rc;

index_type!(pub(super) EdgeId);

impl EdgeId {
    pub(super) const FAIL: Self = Self(0);
}

/// An edge for each class, and then for the end.
pub(super) type Choice = Rc<[EdgeId]>;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Block {
    Enter(Entry),
    Choose(Choice),
}

/// A longer list is halved first. Each case takes a small core six instructions.
const MOST_CASES: usize = 12;

pub(super) struct Writer<'a> {
    pub(super) graph: &'a Graph,
    members: &'a [ByteSet],
    pub(super) edges: Interner<Edge>,
    choices: Vec<Option<Choice>>,
    blocks: Interner<Block>,
    addresses: Vec<Option<usize>>,
    /// Where the address of each block is still to be written.
    holes: Vec<(usize, usize)>,
    written: SparseDfa,
}

pub(super) fn write(graph: &Graph, members: &[ByteSet], reader: Reader) -> Option<SparseDfa> {
    let starts = graph.starts();
    let (first, has_one) =
        (starts[starts.len() - 1], starts.iter().all(|start| *start == starts[0]));
    let looks_behind = reader == Reader::Starts && !has_one;
    let code = if reader == Reader::Slice { Vec::new() } else { vec![Code::FAIL] };
    let mut writer = Writer {
        graph,
        members,
        edges: Interner::starting_with(Edge::default()),
        choices: vec![None; graph.states()],
        blocks: Interner::new(),
        addresses: Vec::new(),
        holes: Vec::new(),
        written: SparseDfa { code, records: 1, copies: false, greatest_count: 0, looks_behind },
    };
    let start = match first {
        Some(entry) if !looks_behind => writer.entering(entry),
        _ => Block::Choose(
            starts
                .iter()
                .map(|&to| writer.edge(Edge { ops: Vec::new(), to: to.filter(|_| looks_behind) }))
                .collect(),
        ),
    };
    writer.place(start)?;
    let mut done = 0;
    while let Some(&(hole, block)) = writer.holes.get(done) {
        if writer.addresses[block].is_none() {
            writer.place(writer.blocks[block].clone())?;
        }
        let address = u16::try_from(writer.addresses[block]?).ok()?;
        writer.written.code[hole..hole + 2].copy_from_slice(&address.to_le_bytes());
        done += 1;
    }
    // A 16-bit target has no larger array.
    (writer.written.code.len() <= u16::MAX.into()).then_some(writer.written)
}

impl Writer<'_> {
    fn edge(&mut self, edge: Edge) -> EdgeId {
        EdgeId(self.edges.intern(edge))
    }

    pub(super) fn choice_of(&mut self, state: DfaState) -> Choice {
        if self.choices[state.0].is_none() {
            self.choices[state.0] =
                Some(self.graph.edges(state).map(|edge| self.edge(edge)).collect());
        }
        self.choices[state.0].clone().expect("it has just been made")
    }

    fn entering(&mut self, entry: Entry) -> Block {
        let is_plain = entry.arm.is_none() && self.graph.accepts(entry.state) == Accepts::Later;
        if is_plain { Block::Choose(self.choice_of(entry.state)) } else { Block::Enter(entry) }
    }

    /// Its edges that do not just fail.
    pub(super) fn distinct(&self, choice: &[EdgeId]) -> Vec<EdgeId> {
        let mut edges = vec_of(choice.iter().copied().filter(|&edge| edge != EdgeId::FAIL));
        edges.arrange();
        edges.dedup();
        edges
    }

    pub(super) fn bytes(&self, choice: &Choice, has: impl Fn(EdgeId) -> bool) -> ByteSet {
        let own = choice.iter().zip(self.members).filter(|(edge, _)| has(**edge));
        own.fold(ByteSet::default(), |all, (_, members)| all.union(*members))
    }

    /// The choice for symbols that are known not to have a `gone` edge. Those take the commonest of the others, which
    /// makes sets simple and choices equal.
    pub(super) fn without(&self, choice: &Choice, gone: impl Fn(EdgeId) -> bool) -> Choice {
        let mut left = vec_of(choice.iter().copied().filter(|&edge| !gone(edge)));
        left.arrange();
        let commonest = left
            .chunk_by(PartialEq::eq)
            .rev()
            .max_by_key(|same| same.len())
            .map_or(EdgeId::FAIL, |same| same[0]);
        // The end takes no edge that needs a byte.
        let for_end = if self.edges[commonest.0].to.is_some() { EdgeId::FAIL } else { commonest };
        let filler = |symbol: usize| if symbol < self.members.len() { commonest } else { for_end };
        choice
            .iter()
            .enumerate()
            .map(|(symbol, &edge)| if gone(edge) { filler(symbol) } else { edge })
            .collect()
    }

    fn push(&mut self, bytes: impl IntoIterator<Item = u8>) {
        self.written.code.push_all(bytes);
    }

    fn push_address(&mut self, block: Block) {
        let number = self.number(block);
        self.holes.push((self.written.code.len(), number));
        self.push([0; 2]);
    }

    fn push_ranges(&mut self, ranges: &[(u8, u8)]) {
        self.push(ranges.iter().flat_map(|&(first, last)| [first, last - first]));
    }

    fn number(&mut self, block: Block) -> usize {
        let number = self.blocks.intern(block);
        self.addresses.resize(self.blocks.len(), None);
        number
    }

    /// Writes `block` here and all that follows it, up to a block that is written already.
    fn place(&mut self, mut block: Block) -> Option<()> {
        while self.written.code.len() <= u16::MAX.into() {
            let number = self.number(block.clone());
            if let Some(address) = self.addresses[number] {
                match self.written.code[address] {
                    last @ (Code::FAIL | Code::ACCEPT) => self.push([last]),
                    first => {
                        // A stream looks for these where it comes to rest.
                        self.push((first >= Code::FINAL).then_some(first));
                        self.push([Code::JUMP]);
                        self.push_address(block);
                    }
                }
                return Some(());
            }
            self.addresses[number] = Some(self.written.code.len());
            let next = match block {
                Block::Enter(entry) => Some(self.enter(entry)?),
                Block::Choose(choice) => self.peel(&choice)?,
            };
            let Some(next) = next else { return Some(()) };
            block = next;
        }
        None
    }

    fn enter(&mut self, Entry { state, arm }: Entry) -> Option<Block> {
        match self.graph.accepts(state) {
            Accepts::Later => {}
            Accepts::Maybe => self.push([Code::MAYBE]),
            Accepts::Surely => self.push([Code::FINAL]),
        }
        arm.into_iter().try_for_each(|arm| self.op(Op::Arm(arm)))?;
        Some(Block::Choose(self.choice_of(state)))
    }

    fn op(&mut self, op: Op) -> Option<()> {
        let (kind, low, operand) = match op {
            Op::Offer => {
                self.push([Code::OFFER]);
                return Some(());
            }
            Op::Arm(arm) => (Code::ARM, arm.0 >> u8::BITS, arm.0 % 0x100),
            Op::Edit(Edit::Mark(record, tag)) => (Code::MARK, record.0, tag.0),
            Op::Edit(Edit::Copy { to, from }) => {
                (Code::COPY, to.0, from.map_or(Code::BLANK.into(), |from| from.0))
            }
        };
        self.written.copies |= kind == Code::COPY;
        self.written.records =
            self.written.records.max(if kind == Code::ARM { 0 } else { low + 1 });
        self.push([
            kind | u8::try_from(low).ok().filter(|&low| low <= Code::LOW)?,
            operand.try_into().ok()?,
        ]);
        Some(())
    }

    /// Writes a part of `choice`, and gives what is to follow, if anything.
    fn peel(&mut self, choice: &Choice) -> Option<Option<Block>> {
        let (edges, can_fail) = (self.distinct(choice), choice.contains(&EdgeId::FAIL));
        let Some(Edge { ops, to }) = edges.first().map(|edge| self.edges[edge.0].clone()) else {
            self.push([Code::FAIL]);
            return Some(None);
        };
        if let Some(&op) = ops.first().filter(|&&op| op != Op::Offer || !can_fail)
            && edges.iter().all(|edge| self.edges[edge.0].ops.first() == Some(&op))
        {
            if op == Op::Offer && edges.len() == 1 && to.is_none() {
                self.push([Code::ACCEPT]);
                return Some(None);
            }
            self.op(op)?;
            let rest = |edge: &EdgeId| {
                let Edge { ops, to } = &self.edges[edge.0];
                self.edge(Edge { ops: ops.get(1..).unwrap_or_default().to_vec(), to: *to })
            };
            return Some(Some(Block::Choose(choice.iter().map(rest).collect())));
        }
        if let ([_], false, Some(entry)) = (&edges[..], can_fail, to) {
            self.push([Code::TAKE]);
            return Some(Some(self.entering(entry)));
        }
        if let Some(run) = self.run(choice) {
            let ranges = self.bytes(choice, |edge| edge == run.first).ranges();
            let count = if run.most == Code::UNBOUNDED { run.least } else { run.most };
            self.written.greatest_count = self.written.greatest_count.max(count.into());
            self.push([Code::RUN | ranges.len() as u8, run.least, run.most]);
            self.push_ranges(&ranges);
            return Some(Some(Block::Choose(run.exit)));
        }
        if let [only] = edges[..]
            && let Some(next) = self.one_way(choice, only)
        {
            return Some(Some(next));
        }
        Some(Some(Block::Choose(
            self.cases(choice, &edges).unwrap_or_else(|| self.branch(choice, &edges)),
        )))
    }

    /// All but `edge` fail.
    fn one_way(&mut self, choice: &Choice, edge: EdgeId) -> Option<Block> {
        let (ranges, has_end) =
            (self.bytes(choice, |other| other == edge).ranges(), choice.last() == Some(&edge));
        match (&ranges[..], self.edges[edge.0].to) {
            ([], None) if self.written.code.first() != Some(&Code::FAIL) => {
                self.push([Code::END]);
                return Some(Block::Choose(vec![edge; choice.len()].into()));
            }
            (_, None) => return None,
            _ if has_end
                || ranges.len() > Code::LOW.into()
                || !self.edges[edge.0].ops.is_empty() =>
            {
                return None;
            }
            (&[(byte @ ..Code::CASES, last)], _) if byte == last => self.push([byte]),
            _ => {
                self.push([Code::TAKE | ranges.len() as u8]);
                self.push_ranges(&ranges);
            }
        }
        self.edges[edge.0].to.map(|entry| self.entering(entry))
    }

    /// Lists the edges that only take one byte, or a letter in both its cases.
    fn cases(&mut self, choice: &Choice, edges: &[EdgeId]) -> Option<Choice> {
        let case = |&edge: &EdgeId| {
            let (Edge { ops, to }, bytes) =
                (&self.edges[edge.0], self.bytes(choice, |other| other == edge));
            let is_simple = ops.is_empty() && bytes.len() <= 2 && choice.last() != Some(&edge);
            Some((edge, bytes, (*to)?)).filter(|_| is_simple)
        };
        let mut cases = vec_of(edges.iter().filter_map(case));
        cases.arrange_by_key(|case| case.1.iter().next());
        if cases.iter().map(|case| case.1.len()).sum::<usize>() > MOST_CASES {
            return Some(self.halve(choice, &cases));
        }
        // The last way on needs no address.
        if cases.len() == edges.len() && choice.contains(&EdgeId::FAIL) {
            cases.pop();
        }
        let count = cases.iter().map(|case| case.1.len()).sum::<usize>();
        (count > 0).then(|| {
            self.push([Code::CASES | count as u8]);
            for (byte, entry) in
                cases.iter().flat_map(|case| case.1.iter().map(|byte| (byte, case.2)))
            {
                self.push([byte]);
                let block = self.entering(entry);
                self.push_address(block);
            }
            self.without(choice, |edge| cases.iter().any(|case| case.0 == edge))
        })
    }

    /// Sends the lower bytes to a choice of their own.
    fn halve(&mut self, choice: &Choice, cases: &[(EdgeId, ByteSet, Entry)]) -> Choice {
        let mut bytes = vec_of(cases.iter().flat_map(|case| case.1.iter()));
        bytes.arrange();
        let pivot = bytes[bytes.len() / 2];
        let is_all = |is_low: bool| {
            move |edge: EdgeId| {
                cases.iter().any(|case| {
                    case.0 == edge && case.1.iter().all(|byte| (byte < pivot) == is_low)
                })
            }
        };
        let (is_low, is_high) = (is_all(true), is_all(false));
        if !choice.iter().any(|&edge| is_low(edge)) || !choice.iter().any(|&edge| is_high(edge)) {
            // Letters in both cases lie on both sides.
            let some = &cases[..MOST_CASES / 2];
            let edges = vec_of(some.iter().map(|case| case.0).chain([EdgeId::FAIL]));
            return self.cases(choice, &edges).expect("these are cases");
        }
        self.push([Code::IF | 1]);
        self.push_address(Block::Choose(self.without(choice, is_high)));
        self.push_ranges(&[(0, pivot - 1)]);
        self.without(choice, is_low)
    }

    /// Sends the edges that begin alike to a choice of their own. The simplest set goes first, so that the hardest needs no test.
    fn branch(&mut self, choice: &Choice, edges: &[EdgeId]) -> Choice {
        let first_op = |edge: EdgeId| self.edges[edge.0].ops.first().copied();
        let like = |edge: EdgeId| {
            vec_of(edges.iter().copied().filter(|&other| {
                other == edge || (first_op(edge).is_some() && first_op(edge) == first_op(other))
            }))
        };
        let group = edges
            .iter()
            .map(|&edge| like(edge))
            .min_by_key(|group| {
                (
                    first_op(group[0]).is_none(),
                    self.bytes(choice, |edge| group.contains(&edge)).ranges().len(),
                )
            })
            .expect("there is an edge");
        // An offer cannot be made for symbols that fail.
        let filler = if group.len() == 1 || first_op(group[0]) == Some(Op::Offer) {
            group[0]
        } else {
            EdgeId::FAIL
        };
        let own = Block::Choose(
            choice.iter().map(|edge| if group.contains(edge) { *edge } else { filler }).collect(),
        );
        let ranges = self.bytes(choice, |edge| group.contains(&edge)).ranges();
        let at_end = group.contains(&choice[choice.len() - 1]).then_some(&[][..]);
        for ranges in ranges.chunks(Code::LOW.into()).chain(at_end) {
            self.push([Code::IF | ranges.len() as u8]);
            self.push_address(own.clone());
            self.push_ranges(ranges);
        }
        self.without(choice, |edge| group.contains(&edge))
    }
}

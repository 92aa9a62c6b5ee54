//! The cheapest way for one state to choose its transition.

use super::{CodeState, Edge, Skips, index};
use crate::alphabet::{Alphabet, Class};
use crate::dfa::{Action, ActionId, DfaState, Machine};
use crate::support::{Interner, IntoVec, group_by_key, vec_of};
use crate::syntax::{ByteSet, Input};
use crate::tables::Blob;

/// Beyond this many comparisons, a lookup is quicker. A range takes two.
const MOST_COMPARISONS: usize = 4;
/// A set of this many bytes is of all but a few delimiters.
const WIDE_RUN: usize = 90;
/// Each takes 256 bytes, and this many stay well inside the first cache.
const MOST_LOOKUPS: usize = 24;

type Transition = (ActionId, DfaState);
type Groups = Vec<(Transition, Vec<Class>)>;

pub(super) struct Lowering<'a> {
    machine: &'a Machine,
    /// By state and class. An action that nothing can observe is left out.
    rows: Vec<Vec<Transition>>,
    /// The bytes, or the ASCII characters, of each class.
    members: Vec<ByteSet>,
    /// Whether each class has symbols outside ASCII, in an alphabet of characters.
    is_wide: Vec<bool>,
    skips: Skips,
    lookups: Interner<Blob>,
}

impl<'a> Lowering<'a> {
    pub(super) fn new(machine: &'a Machine, alphabet: &Alphabet, skips: Skips) -> Self {
        let members = alphabet.byte_members();
        let mut is_wide = vec![false; alphabet.len()];
        alphabet.wide_classes().iter().for_each(|class| is_wide[class.0] = true);
        let transition = |(&action, &target): (&ActionId, &DfaState)| {
            let is_moot = target == DfaState::DEAD && machine.actions[action.0].accept.is_none();
            (if is_moot { ActionId(0) } else { action }, target)
        };
        let row = |state: DfaState| {
            machine.dfa.labels[state.0]
                .by_class
                .iter()
                .zip(machine.dfa.row(state))
                .map(transition)
                .into_vec()
        };
        Self {
            machine,
            rows: machine.dfa.states().map(row).into_vec(),
            members,
            is_wide,
            skips,
            lookups: Interner::new(),
        }
    }

    pub(super) fn state(&mut self, state: DfaState) -> CodeState {
        let endings = self.machine.dfa.labels[state.0]
            .at_end
            .iter()
            .map(|action| self.machine.actions[action.0].clone());
        let at_end = group_by_key(endings.zip(0..));
        let label = &self.machine.dfa.labels[state.0];
        let is_open = self.rows[state.0]
            .iter()
            .any(|&transition| transition != (label.at_end[0], DfaState::DEAD));
        let plain = CodeState {
            run: None,
            lookup: None,
            edges: Vec::new(),
            wide_edges: Vec::new(),
            at_end,
            is_open,
            test: label.test,
        };
        if label.test.is_some() {
            let answers = self.machine.dfa.row(state)[self.members.len()..].iter();
            let edges = answers.map(|&target| Edge {
                consumes: false,
                ..self.edge((ActionId(0), target), Vec::new())
            });
            return CodeState { edges: edges.into_vec(), ..plain };
        }
        let mut groups = group_by_key(self.rows[state.0].iter().copied().zip((0..).map(Class)));
        if let Some(edges) = self.tunnel(state, &groups) {
            return CodeState { edges, ..plain };
        }
        let run = self.take_run(state, &mut groups).map(|bytes| Blob(bytes.run().to_vec()));

        let mut narrow = vec_of(
            groups
                .iter()
                .map(|(transition, classes)| (*transition, self.bytes_of(classes)))
                .filter(|edge| edge.1.len() > 0),
        );
        // A dead edge, or failing that the widest, goes last and needs no keys.
        let last = (0..narrow.len())
            .max_by_key(|&edge| (narrow[edge].0.1 == DfaState::DEAD, narrow[edge].1.len()));
        let (last, _) = last.map_or(((ActionId(0), DfaState::DEAD), ByteSet::default()), |edge| {
            narrow.remove(edge)
        });
        let wide_edges = self.wide_edges(groups, last);
        let lookup = self.lookup(&narrow, &wide_edges);
        let keys = |(key, &(transition, bytes)): (usize, &(Transition, ByteSet))| {
            self.edge(
                transition,
                if lookup.is_some() { vec![(key + 1, key + 1)] } else { byte_keys(bytes) },
            )
        };
        let edges =
            narrow.iter().enumerate().map(keys).chain([self.edge(last, Vec::new())]).into_vec();
        CodeState { run, lookup, edges, wide_edges, ..plain }
    }

    fn edge(&self, (action, target): Transition, keys: Vec<(usize, usize)>) -> Edge {
        Edge {
            keys,
            action: self.machine.actions[action.0].clone(),
            target: index(target),
            consumes: true,
        }
    }

    fn bytes_of(&self, classes: &[Class]) -> ByteSet {
        classes.iter().fold(ByteSet::default(), |bytes, class| bytes.union(self.members[class.0]))
    }

    /// A state that is like a looping successor on all but a few bytes tests for those, and leaves
    /// the rest to it. So a keyword's states share the code of an identifier's.
    fn tunnel(&self, state: DfaState, groups: &Groups) -> Option<Vec<Edge>> {
        let dfa = &self.machine.dfa;
        let &((_, model), _) = groups
            .iter()
            .filter(|group| group.0.1 != DfaState::DEAD)
            .max_by_key(|group| group.1.len())?;
        let loops = |state: DfaState| dfa.row(state).contains(&state);
        if loops(state) || !loops(model) || dfa.labels[state.0].at_end != dfa.labels[model.0].at_end
        {
            return None;
        }
        let (own, other) = (&self.rows[state.0], &self.rows[model.0]);
        let differences = vec_of(
            (0..own.len())
                .filter(|&class| own[class] != other[class])
                .map(|class| (own[class], Class(class))),
        );
        let bytes = self.bytes_of(&vec_of(differences.iter().map(|difference| difference.1)));
        if bytes.len() > 2 * MOST_COMPARISONS
            || differences.iter().any(|difference| self.is_wide[difference.1.0])
        {
            return None;
        }
        let edges = group_by_key(differences)
            .into_iter()
            .map(|(transition, classes)| self.edge(transition, byte_keys(self.bytes_of(&classes))));
        let rest = Edge {
            keys: Vec::new(),
            action: Action::default(),
            target: index(model),
            consumes: false,
        };
        Some(edges.chain([rest]).into_vec())
    }

    /// For each byte, one more than the index of its edge, or zero. The wide edges count as one more.
    fn lookup(&mut self, edges: &[(Transition, ByteSet)], wide_edges: &[Edge]) -> Option<Blob> {
        let comparisons: usize = edges
            .iter()
            .flat_map(|edge| edge.1.ranges())
            .map(|(first, last)| if first == last { 1 } else { 2 })
            .sum();
        // With single bytes for keys, the compiler's own jump table saves a load.
        if comparisons <= MOST_COMPARISONS || comparisons == edges.len() {
            return None;
        }
        let mut keys = Blob(vec![0; 0x100]);
        if !wide_edges.is_empty() {
            keys.0[0x80..].fill(edges.len() as u8 + 1);
        }
        for (key, edge) in (1..=u8::MAX).zip(edges) {
            edge.1.iter().for_each(|byte| keys.0[usize::from(byte)] = key);
        }
        (self.lookups.intern(keys.clone()) < MOST_LOOKUPS).then_some(keys)
    }

    /// A character outside ASCII need not be decoded if it ends the scan as the `last` edge does.
    fn wide_edges(&self, mut groups: Groups, last: Transition) -> Vec<Edge> {
        groups.iter_mut().for_each(|group| group.1.retain(|class| self.is_wide[class.0]));
        groups.retain(|group| !group.1.is_empty());
        if groups.iter().all(|group| group.0 == last && last.1 == DfaState::DEAD) {
            return Vec::new();
        }
        let class_keys = |classes: &[Class]| {
            classes
                .chunk_by(|one, next| one.0 + 1 == next.0)
                .map(|run| (run[0].0, run[0].0 + run.len() - 1))
                .into_vec()
        };
        groups
            .iter()
            .map(|(transition, classes)| self.edge(*transition, class_keys(classes)))
            .into_vec()
    }

    fn is_final_run(&self, state: DfaState, groups: &Groups) -> bool {
        groups.iter().all(|&((_, target), ref classes)| {
            target == DfaState::DEAD
                || (target == state && self.bytes_of(classes).wrapping_ranges().len() == 1)
        })
    }

    /// Takes out of `groups` the classes on which the state loops with no effect that lasts.
    fn take_run(&self, state: DfaState, groups: &mut Groups) -> Option<ByteSet> {
        let input = match self.skips {
            Skips::Long(input) | Skips::All(input) => input,
            Skips::Final if self.is_final_run(state, groups) => Input::Bytes,
            Skips::Final | Skips::None => return None,
        };
        let accepts = |action: &ActionId| self.machine.actions[action.0].accept.is_some();
        let label = &self.machine.dfa.labels[state.0];
        let always_accepts = label.by_class.iter().chain(&label.at_end).all(accepts);
        let (_, classes) = groups
            .iter_mut()
            .find(|((action, target), _)| *target == state && (action.0 == 0 || always_accepts))?;
        let mut bytes = self.bytes_of(classes);
        if always_accepts && bytes.len() < WIDE_RUN && self.skips == Skips::Long(input) {
            return None;
        }
        classes.retain(|class| self.is_wide[class.0]);
        if input == Input::Text
            && !classes.is_empty()
            && classes.len() == self.is_wide.iter().filter(|&&is_wide| is_wide).count()
        {
            bytes = bytes.union(ByteSet::of(0x80..=0xFF));
            classes.clear();
        }
        (bytes.len() > 0).then_some(bytes)
    }
}

fn byte_keys(bytes: ByteSet) -> Vec<(usize, usize)> {
    bytes.ranges().into_iter().map(|(first, last)| (first.into(), last.into())).into_vec()
}

//! An automaton as the graph of straight code: a `match` for each state, and jumps between them.

use super::{AlphabetTables, Blob, Flow, Footprint};
use crate::alphabet::{Alphabet, Class};
use crate::dfa::{Action, ActionId, DfaState, Machine};
use crate::support::group_by_key;
use crate::syntax::{ByteSet, Input, Unit};

/// Beyond this many comparisons, a lookup of the class is quicker.
const MOST_BYTE_RANGES: usize = 3;

/// What a state's `match` looks at.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dispatch {
    Byte,
    ByteClass,
    /// The class of a character, which may have several bytes.
    SymbolClass,
}

#[derive(Clone, Debug)]
pub struct Edge {
    /// Inclusive ranges of what is dispatched on. The last edge of a state takes all the rest.
    pub keys: Vec<(usize, usize)>,
    pub action: Action,
    /// An index into the states, or nothing for the dead one.
    pub target: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct CodeState {
    /// Bytes to skip before dispatching.
    pub run: Option<Blob>,
    pub dispatch: Dispatch,
    pub edges: Vec<Edge>,
    /// The action at the end, for each group of contexts ahead.
    pub at_end: Vec<(Action, Vec<u8>)>,
}

#[derive(Clone, Debug)]
pub struct Code {
    pub alphabet: AlphabetTables,
    /// The first state, for each group of contexts behind.
    pub starts: Vec<(Option<usize>, Vec<u8>)>,
    /// Every edge leads to a later state unless it closes a loop.
    pub states: Vec<CodeState>,
    pub flow: Flow,
    pub registers: usize,
}

impl Code {
    /// `None` if the code would be slow to compile. Runs are skipped where `input` is given.
    pub(crate) fn new(
        machine: &Machine,
        alphabet: &Alphabet,
        most_states: usize,
        skips: Option<Input>,
    ) -> Option<Self> {
        if machine.dfa.len() > most_states || machine.dfa.len() == 1 {
            return None;
        }
        let order = reverse_postorder(machine);
        let mut places = vec![None; machine.dfa.len()];
        order.iter().enumerate().for_each(|(place, state)| places[state.0] = Some(place));
        let mut members = vec![ByteSet::default(); alphabet.len()];
        (0..=u8::MAX).zip(alphabet.byte_classes()).for_each(|(byte, class)| {
            members[class.0] = members[class.0].union(ByteSet::of([byte]))
        });
        let mut wide: Vec<Class> =
            group_by_key(alphabet.wide_intervals().into_iter().map(|(_, class)| (class, ())))
                .into_iter()
                .map(|group| group.0)
                .collect();
        if alphabet.unit == Unit::Character
            && !wide.contains(&Class(alphabet.len() - 1))
            && members[alphabet.len() - 1].len() == 0
        {
            wide.push(Class(alphabet.len() - 1));
        }
        let lowering = Lowering { machine, places, members, wide, skips };

        let states: Vec<CodeState> = order.iter().map(|&state| lowering.state(state)).collect();
        let starts =
            group_by_key(machine.dfa.starts.iter().map(|start| lowering.places[start.0]).zip(0..));
        let successors: Vec<Vec<usize>> = states
            .iter()
            .map(|state| state.edges.iter().filter_map(|edge| edge.target).collect())
            .collect();
        let flow = Flow::new(&successors, starts.iter().filter_map(|start| start.0).collect())?;
        Some(Self {
            alphabet: AlphabetTables::new(alphabet, Footprint::Roomy),
            starts,
            states,
            flow,
            registers: machine.registers,
        })
    }
}

fn reverse_postorder(machine: &Machine) -> Vec<DfaState> {
    let dfa = &machine.dfa;
    let mut seen = vec![false; dfa.len()];
    seen[DfaState::DEAD.0] = true;
    let mut order = Vec::new();
    let mut path = vec![(DfaState::DEAD, dfa.starts.iter())];
    while let Some((state, successors)) = path.last_mut() {
        match successors.find(|target| !std::mem::replace(&mut seen[target.0], true)) {
            Some(&target) => path.push((target, dfa.row(target).iter())),
            None => {
                order.push(*state);
                path.pop();
            }
        }
    }
    order.into_iter().rev().skip(1).collect()
}

struct Lowering<'a> {
    machine: &'a Machine,
    places: Vec<Option<usize>>,
    /// The bytes, or the ASCII characters, of each class.
    members: Vec<ByteSet>,
    /// The classes that have symbols outside ASCII, in an alphabet of characters.
    wide: Vec<Class>,
    skips: Option<Input>,
}

type Transition = (ActionId, DfaState);

impl Lowering<'_> {
    fn bytes_of(&self, classes: &[Class]) -> ByteSet {
        classes.iter().fold(ByteSet::default(), |bytes, class| bytes.union(self.members[class.0]))
    }

    fn state(&self, state: DfaState) -> CodeState {
        let (label, actions) = (&self.machine.dfa.labels[state.0], &self.machine.actions);
        let transition = |(&action, &target): (&ActionId, &DfaState)| {
            let is_moot = target == DfaState::DEAD && actions[action.0].accept.is_none();
            (if is_moot { ActionId(0) } else { action }, target)
        };
        let mut groups = group_by_key(
            label
                .by_class
                .iter()
                .zip(self.machine.dfa.row(state))
                .map(transition)
                .zip((0..).map(Class)),
        );
        let run = self.take_run(state, &mut groups);

        // The dead edge, or failing that the widest, goes last and needs no keys.
        let fallback = (0..groups.len()).max_by_key(|&index| {
            (groups[index].0.1 == DfaState::DEAD, self.bytes_of(&groups[index].1).len())
        });
        let fallback = fallback
            .map_or(((ActionId(0), DfaState::DEAD), Vec::new()), |index| groups.remove(index));
        let has_wide = |classes: &[Class]| classes.iter().any(|class| self.wide.contains(class));
        let dispatch = if groups.iter().any(|group| has_wide(&group.1))
            || (fallback.0.1 != DfaState::DEAD && has_wide(&fallback.1))
        {
            Dispatch::SymbolClass
        } else if groups.iter().map(|group| self.bytes_of(&group.1).ranges().len()).sum::<usize>()
            <= MOST_BYTE_RANGES
        {
            Dispatch::Byte
        } else if self.wide.is_empty() {
            Dispatch::ByteClass
        } else {
            Dispatch::SymbolClass
        };
        let edge = |((action, target), classes): (Transition, Vec<Class>)| Edge {
            keys: match dispatch {
                Dispatch::Byte => self
                    .bytes_of(&classes)
                    .ranges()
                    .into_iter()
                    .map(|(first, last)| (first.into(), last.into()))
                    .collect(),
                _ => classes
                    .chunk_by(|one, next| one.0 + 1 == next.0)
                    .map(|run| (run[0].0, run[0].0 + run.len() - 1))
                    .collect(),
            },
            action: actions[action.0].clone(),
            target: self.places[target.0],
        };
        CodeState {
            run: run.map(ByteSet::run),
            dispatch,
            edges: groups.into_iter().chain([(fallback.0, Vec::new())]).map(edge).collect(),
            at_end: group_by_key(
                label.at_end.iter().map(|action| actions[action.0].clone()).zip(0..),
            ),
        }
    }

    /// Takes out of `groups` the classes on which the state loops with no effect that lasts.
    fn take_run(
        &self,
        state: DfaState,
        groups: &mut Vec<(Transition, Vec<Class>)>,
    ) -> Option<ByteSet> {
        let input = self.skips?;
        let accepts = |action: &ActionId| self.machine.actions[action.0].accept.is_some();
        let label = &self.machine.dfa.labels[state.0];
        let always_accepts = label.by_class.iter().chain(&label.at_end).all(accepts);
        let index = groups.iter().position(|((action, target), _)| {
            *target == state && (action.0 == 0 || always_accepts)
        })?;
        let classes = &mut groups[index].1;
        let mut bytes = self.bytes_of(classes);
        if input == Input::Text
            && !self.wide.is_empty()
            && self.wide.iter().all(|class| classes.contains(class))
        {
            bytes = bytes.union(ByteSet::of(0x80..=0xFF));
            classes.clear();
        }
        classes.retain(|class| self.wide.contains(class));
        if classes.is_empty() {
            groups.remove(index);
        }
        (bytes.len() > 0).then_some(bytes)
    }
}

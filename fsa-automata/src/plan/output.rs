//! What a front end gets: tables, and which of the runtime's engines reads each.

use crate::arm::Arm;
use crate::support::Interner;
use crate::tables::{AlphabetTables, Blob, Code, CodeState, CompactTables, Markers};

#[derive(Clone, Debug)]
pub struct Plan {
    /// Decides most short inputs before the matcher is asked.
    pub markers: Option<Markers>,
    pub matcher: Matcher,
    /// For each arm, what finds its groups within its match. Empty with [`Matcher::Groups`].
    pub extractors: Vec<Option<Extractor>>,
    /// The arms that can never win.
    pub losers: Vec<Arm>,
    pub matches_nothing: bool,
    pub summary: Summary,
}

#[derive(Clone, Debug, Default)]
pub struct Summary {
    /// The techniques in use, in words.
    pub engines: Vec<&'static str>,
    /// Over all automata, without dead states.
    pub states: usize,
    /// The NFA engine's arrays on a 64-bit target; zero without it.
    pub stack_bytes: usize,
}

impl Summary {
    pub(super) fn add(&mut self, engine: &'static str, states: usize) {
        if !self.engines.contains(&engine) {
            self.engines.push(engine);
        }
        self.states += states;
    }
}

#[derive(Clone, Debug)]
pub enum Matcher {
    /// Whole input, and streams.
    Decider(Decider),
    /// Whole input, with the arm and its groups from one pass.
    Groups(Extractor),
    /// A prefix or token by generated code alone.
    Scanner(Code),
    Dfa(DfaFinder),
    Nfa(NfaFinder),
}

/// A table and the alphabet that it reads.
#[derive(Clone, Debug)]
pub struct Tables {
    pub alphabet: AlphabetTables,
    pub blob: Blob,
}

#[derive(Clone, Debug)]
pub enum Decider {
    Compact(CompactTables),
    Table { table: Tables, states: usize },
    Kernels { table: Tables, kernels: Blob, short: Short },
    Code(Code),
    FixedLength(Blob),
    BitParallel(BitParallel),
}

/// What decides inputs that are too short for the long-input kernels.
#[derive(Clone, Debug)]
pub enum Short {
    Kernels,
    FixedLength(Blob),
    Code(Code),
}

#[derive(Clone, Debug)]
pub struct BitParallel {
    pub tables: Tables,
    pub words: usize,
}

#[derive(Clone, Debug)]
pub struct Simulation {
    pub tables: Tables,
    pub threads: usize,
}

#[derive(Clone, Debug)]
pub struct DfaFinder {
    pub forward: Tables,
    /// Stands in for `forward` except after a long overrun.
    pub code: Option<Code>,
    pub start: Start,
    pub prefilter: Option<Blob>,
    pub memory_words: usize,
}

#[derive(Clone, Debug)]
pub enum Start {
    Origin,
    Length(usize),
    Reverse(Tables),
}

#[derive(Clone, Debug)]
pub struct NfaFinder {
    pub detector: Option<BitParallel>,
    pub simulation: Option<Simulation>,
    pub prefilter: Option<Blob>,
    pub memory_words: usize,
}

#[derive(Clone, Debug)]
pub struct Extractor {
    pub tags: usize,
    pub engine: Extraction,
}

#[derive(Clone, Debug)]
pub enum Extraction {
    Code(Code),
    Tagged { table: Tables, actions: Blob, registers: usize },
    Simulation(Simulation),
}

impl Plan {
    /// Identical tables count once, as they are stored once.
    pub fn table_bytes(&self) -> usize {
        let mut blobs = Blobs(Interner::new());
        blobs.add(self.markers.iter().map(|markers| &markers.sets));
        match &self.matcher {
            Matcher::Decider(decider) => blobs.decider(decider),
            Matcher::Groups(extractor) => blobs.extractor(extractor),
            Matcher::Scanner(code) => blobs.code(code),
            Matcher::Dfa(finder) => {
                blobs.tables(&finder.forward);
                finder.code.iter().for_each(|code| blobs.code(code));
                if let Start::Reverse(reverse) = &finder.start {
                    blobs.tables(reverse);
                }
                blobs.add(&finder.prefilter);
            }
            Matcher::Nfa(finder) => {
                finder.detector.iter().for_each(|detector| blobs.tables(&detector.tables));
                finder.simulation.iter().for_each(|simulation| blobs.tables(&simulation.tables));
                blobs.add(&finder.prefilter);
            }
        }
        self.extractors.iter().flatten().for_each(|extractor| blobs.extractor(extractor));
        blobs.0.values().iter().map(|blob| blob.0.len()).sum()
    }
}

struct Blobs<'a>(Interner<&'a Blob>);

impl<'a> Blobs<'a> {
    fn add(&mut self, blobs: impl IntoIterator<Item = &'a Blob>) {
        blobs.into_iter().for_each(|blob| _ = self.0.intern(blob));
    }

    fn tables(&mut self, tables: &'a Tables) {
        self.add([&tables.alphabet.classes, &tables.alphabet.unicode, &tables.blob]);
    }

    fn code(&mut self, code: &'a Code) {
        let reads_classes =
            |state: &CodeState| !state.wide_edges.is_empty() || state.at_end.len() > 1;
        if code.starts.len() > 1 || code.states.iter().any(reads_classes) {
            self.add([&code.alphabet.classes, &code.alphabet.unicode]);
        }

        self.add(code.states.iter().flat_map(|state| state.run.iter().chain(&state.lookup)));
    }

    fn decider(&mut self, decider: &'a Decider) {
        match decider {
            Decider::Compact(compact) => {
                self.add([&compact.table, &compact.arms, &compact.end_arms])
            }
            Decider::Table { table, .. } => self.tables(table),
            Decider::Kernels { table, kernels, short } => {
                self.tables(table);
                self.add([kernels]);
                match short {
                    Short::Kernels => {}
                    Short::FixedLength(blob) => self.add([blob]),
                    Short::Code(code) => self.code(code),
                }
            }
            Decider::Code(code) => self.code(code),
            Decider::FixedLength(blob) => self.add([blob]),
            Decider::BitParallel(bits) => self.tables(&bits.tables),
        }
    }

    fn extractor(&mut self, extractor: &'a Extractor) {
        match &extractor.engine {
            Extraction::Code(code) => self.code(code),
            Extraction::Tagged { table, actions, .. } => {
                self.tables(table);
                self.add([actions]);
            }
            Extraction::Simulation(simulation) => self.tables(&simulation.tables),
        }
    }
}

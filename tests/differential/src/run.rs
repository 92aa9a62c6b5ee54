//! Runs a plan on the real runtime without compiling anything, so that many more can be tried.

use crate::interpret::{decide_short, interpret};
use crate::question::Match;
use fsa::Step;
use fsa_automata::__private::{
    self as automata, Decider, Extraction, Extractor, Failure, Form, Layout, Matcher, Mode, Plan,
    Request, Short, Tables,
};
use fsa_automata::Input;
use fsa_runtime::__private::*;

// The macro sizes these arrays for each matcher. Here they only have to be large enough.
const THREADS: usize = 160;
const TAGS: usize = 16;
const MEMORY_WORDS: usize = 8;
const MOST_BIT_WORDS: usize = 3;

/// Runs `$body` with `$count` as a constant.
macro_rules! with_words {
    ($count:expr, $name:ident => $body:expr) => {
        match $count {
            0 | 1 => {
                const $name: usize = 1;
                $body
            }
            2 => {
                const $name: usize = 2;
                $body
            }
            _ => {
                const $name: usize = MOST_BIT_WORDS;
                $body
            }
        }
    };
}

/// Runs `$body` on whichever engine reads the decider's tables.
macro_rules! with_engine {
    ($decider:expr, $engine:ident => $body:expr) => {
        match $decider {
            Decider::Compact(tables) if tables.layout == Layout::Packed => { let $engine = compact::<true>(tables); $body }
            Decider::Compact(tables) => { let $engine = compact::<false>(tables); $body }
            Decider::Table { table: tables, .. } => { let $engine = table(tables); $body }
            Decider::Kernels { table: tables, kernels, .. } => { let $engine = Whole::new(table(tables), &kernels.0); $body }
            Decider::BitParallel(bits) => with_words!(bits.words, WORDS => { let $engine = bit_parallel::<WORDS>(bits); $body }),
            Decider::Code(_) | Decider::FixedLength(_) => unreachable!("these have no tables"),
        }
    };
}

fn alphabet(tables: &Tables) -> Alphabet<'_> {
    Alphabet::new(&tables.alphabet.classes.0, &tables.alphabet.unicode.0)
}

fn table(tables: &Tables) -> Table<'_> {
    Table::new(alphabet(tables), &tables.blob.0)
}

fn compact<const PACKED: bool>(tables: &automata::CompactTables) -> Compact<'_, PACKED> {
    Compact::new(&tables.table.0, tables.start, &tables.arms.0, &tables.end_arms.0)
}

fn bit_parallel<const WORDS: usize>(bits: &automata::BitParallel) -> BitParallel<'_, WORDS> {
    BitParallel::new(alphabet(&bits.tables), &bits.tables.blob.0)
}

fn simulation(simulation: &automata::Simulation) -> Simulation<'_> {
    Simulation::new(alphabet(&simulation.tables), &simulation.tables.blob.0)
}

pub struct Runner {
    pub request: Request,
    pub plan: Plan,
}

impl Runner {
    /// `None` if the request is refused, or needs larger arrays than there are here.
    pub fn new(request: Request) -> Option<Self> {
        let plan = automata::plan(&request).ok()?;
        let extractor_fits = |extractor: &Extractor| {
            extractor.tags <= TAGS
                && !matches!(&extractor.engine, Extraction::Simulation(nfa) if nfa.threads > THREADS)
        };
        let fits = match &plan.matcher {
            Matcher::Decider(Decider::BitParallel(bits)) => bits.words <= MOST_BIT_WORDS,
            Matcher::Groups(extractor) => extractor_fits(extractor),
            Matcher::Dfa(finder) => finder.memory_words <= MEMORY_WORDS,
            Matcher::Nfa(finder) => {
                finder.detector.iter().all(|bits| bits.words <= MOST_BIT_WORDS)
                    && finder.simulation.iter().all(|nfa| nfa.threads <= THREADS)
            }
            Matcher::Decider(_) | Matcher::Scanner(_) => true,
        };
        (fits && plan.extractors.iter().flatten().all(extractor_fits))
            .then_some(Self { request, plan })
    }

    /// The matches, or for a function that finds none, its error.
    pub fn matches(&self, input: &[u8]) -> Result<Vec<Match>, fsa::Error> {
        let (unit, mut cursor) = (
            if self.request.input == Input::Text { Unit::Character } else { Unit::Byte },
            Cursor::<MEMORY_WORDS>::start(),
        );
        let find = |at, memory: &mut _| self.find(input, at, memory);
        if self.request.mode == Mode::Lex {
            let token = |token: Result<Found, fsa::Error>| {
                token.map_or_else(
                    |error| Match { arm: None, span: error.span(), groups: Vec::new() },
                    |found| self.complete(input, found),
                )
            };
            Ok(std::iter::from_fn(|| cursor.next_token(input, unit, find)).map(token).collect())
        } else if self.request.form == Form::Iterator {
            Ok(std::iter::from_fn(|| cursor.next_match(input, unit, find))
                .map(|found| self.complete(input, found))
                .collect())
        } else {
            let found = self.find(input, 0, &mut Memory::<0>::fresh()).map_err(|miss| {
                if unit == Unit::Byte {
                    bytes_mismatch(input, miss)
                } else {
                    text_mismatch(input, miss)
                }
            })?;
            Ok(vec![self.complete(input, found)])
        }
    }

    /// The step at each place where `feed` returns, by offset, and the result at the end.
    pub fn stream<'a>(
        &self,
        chunks: impl IntoIterator<Item = &'a [u8]>,
    ) -> (Vec<(usize, Step<usize>)>, Option<usize>) {
        let Matcher::Decider(decider) = &self.plan.matcher else {
            unreachable!("a stream is planned as a decider")
        };
        let number = |arm: Arm| usize::from(arm.0);
        with_engine!(decider, engine => {
            let (mut state, mut steps, mut offset) = (engine.initial(), Vec::new(), 0);
            for mut chunk in chunks {
                while !chunk.is_empty() {
                    let Progress { state: next, used } = engine.feed(state, chunk);
                    (state, chunk, offset) = (next, &chunk[used..], offset + used);
                    let status = engine.status(state);
                    steps.push((offset, if self.request.mode == Mode::Search { status.search(used, number) } else { status.whole(used, number) }));
                }
            }
            (steps, engine.status(state).at_end.map(number))
        })
    }

    fn complete(&self, input: &[u8], found: Found) -> Match {
        let arm = usize::from(found.arm.0);
        let extractor = if let Matcher::Groups(extractor) = &self.plan.matcher {
            Some(extractor)
        } else {
            self.plan.extractors[arm].as_ref()
        };
        let groups = extractor.map(|extractor| {
            extract(extractor, input, found.start, found.end).expect("the span matched")
        });
        Match {
            arm: Some(arm),
            span: found.span(),
            groups: (0..self.request.arms[arm].groups.len())
                .map(|group| groups?.span(group))
                .collect(),
        }
    }

    fn find<const WORDS: usize>(
        &self,
        input: &[u8],
        at: usize,
        memory: &mut Memory<WORDS>,
    ) -> Result<Found, Miss> {
        let is_const = self.request.form == Form::ConstFunction;
        match &self.plan.matcher {
            Matcher::Decider(decider) => {
                let scan = self.decide(decider, input);
                if let Some(is_match) =
                    self.plan.markers.as_ref().and_then(|markers| decide_short(markers, input))
                {
                    assert_eq!(
                        is_match,
                        scan.arm.is_some(),
                        "{:?} on {}",
                        self.plan.markers,
                        input.escape_ascii()
                    );
                }
                scan.outcome()
            }
            Matcher::Groups(extractor) => extract(extractor, input, 0, input.len())
                .map(|groups| Found { start: 0, end: input.len(), arm: groups.arm }),
            Matcher::Scanner(code) => interpret(code, input, at, input.len()).0.outcome(),
            Matcher::Dfa(planned) => {
                let reverse;
                let start = match &planned.start {
                    automata::Start::Origin => Start::Origin,
                    automata::Start::Length(length) => Start::Length(*length),
                    automata::Start::Reverse(tables) => {
                        reverse = table(tables);
                        Start::Reverse(&reverse)
                    }
                };
                let finder = DfaFinder {
                    forward: table(&planned.forward),
                    start,
                    prefilter: planned.prefilter.as_ref().map(|blob| Prefilter::new(&blob.0)),
                };
                match &planned.code {
                    Some(code) => finder
                        .token(input, at, memory, || interpret(code, input, at, input.len()).0),
                    None if is_const => finder.first(input),
                    None => finder.find(input, at, memory),
                }
            }
            Matcher::Nfa(planned) => {
                with_words!(planned.detector.as_ref().map_or(0, |bits| bits.words), BITS => {
                    let prefilter = planned.prefilter.as_ref().map(|blob| Prefilter::new(&blob.0));
                    let finder = NfaFinder::<BITS, THREADS> { detector: planned.detector.as_ref().map(bit_parallel), simulation: planned.simulation.as_ref().map(simulation), prefilter };
                    if is_const { finder.first(input) } else { finder.find(input, at, memory) }
                })
            }
        }
    }

    fn decide(&self, decider: &Decider, input: &[u8]) -> Scan {
        let verdict = |arm| Scan::whole(arm, input.len());
        let fixed = |blob: &automata::Blob| match self.request.form {
            Form::ConstFunction => FixedLength::new(&blob.0).const_arm(input),
            _ => FixedLength::new(&blob.0).arm(input),
        };
        match decider {
            Decider::Code(code) => interpret(code, input, 0, input.len()).0,
            Decider::FixedLength(blob) => verdict(fixed(blob)),
            Decider::Kernels { table: tables, kernels, short } => {
                let engine = Whole::new(table(tables), &kernels.0);
                match (short, self.request.failure, self.request.form) {
                    (Short::Code(code), ..) if engine.suits_code(input) => {
                        interpret(code, input, 0, input.len()).0
                    }
                    (Short::FixedLength(blob), ..) if fixed(blob).is_some() => {
                        verdict(Some(Arm(0)))
                    }
                    (_, Failure::Silent, Form::ConstFunction) => verdict(engine.const_arm(input)),
                    (_, Failure::Silent, _) => verdict(engine.arm(input)),
                    (_, Failure::Located, Form::ConstFunction) => engine.const_scan_whole(input),
                    (_, Failure::Located, _) => engine.scan_whole(input),
                }
            }
            _ => with_engine!(decider, engine => engine.scan_whole(input)),
        }
    }
}

fn extract(
    extractor: &Extractor,
    input: &[u8],
    start: usize,
    end: usize,
) -> Result<Groups<TAGS>, Miss> {
    match &extractor.engine {
        Extraction::Code(code) => {
            let (scan, registers) = interpret(code, input, start, end);
            scan.outcome().map(|found| Groups {
                arm: found.arm,
                tags: std::array::from_fn(|tag| registers.get(tag).copied().unwrap_or(UNSET)),
            })
        }
        Extraction::Tagged { table: tables, actions, .. } => {
            Tagged::new(table(tables), &actions.0).groups::<255, TAGS>(input, start, end)
        }
        Extraction::Simulation(nfa) => simulation(nfa).groups::<THREADS, TAGS>(input, start, end),
    }
}

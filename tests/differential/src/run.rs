//! Runs a plan on the real runtime without compiling anything, so that many more can be tried. It
//! only walks the tree, as the emitter does.

use crate::cuts::at_every_cut;
use crate::interpret::{decide_short, interpret};
use crate::loops::{self, DEPTH, MEMORY, RECALL};
use crate::question::{Detail, Match};
use crate::sets;
use fsa_compiler::Input;
use fsa_compiler::{
    self as compiler, Call, Extraction, Extractor, Form, Loop, Mode, Plan, Request, Root, Strategy,
};
use fsa_runtime::__private::*;
use std::collections::BTreeSet;
use std::sync::Mutex;

pub use crate::loops::{Steps, feed_all};

pub struct Runner {
    pub request: Request,
    pub plan: Plan,
    /// The loops that it has called.
    pub called: Mutex<BTreeSet<Loop>>,
}

/// What a strategy reads and writes.
pub(crate) struct Site<'a> {
    pub(crate) input: &'a [u8],
    pub(crate) from: usize,
    pub(crate) scratch: &'a mut Scratch<MEMORY, RECALL>,
    pub(crate) tags: &'a mut [usize],
    is_partial: bool,
    /// What an iteration keeps of its branches.
    pub(crate) upcoming: Option<&'a mut sets::Kept>,
}

impl<'a> Site<'a> {
    pub(crate) fn new(
        input: &'a [u8],
        from: usize,
        scratch: &'a mut Scratch<MEMORY, RECALL>,
        tags: &'a mut [usize],
    ) -> Self {
        Self { input, from, scratch, tags, is_partial: false, upcoming: None }
    }
}

impl Runner {
    /// `None` if the request is refused, or needs larger arrays than there are here.
    pub fn new(request: Request) -> Option<Self> {
        let plan = compiler::plan(&request).ok()?;
        let fits = plan.calls().all(loops::fits);
        fits.then(|| Self { request, plan, called: Mutex::default() })
    }

    /// The matches, or for a function that finds none, its error.
    pub fn matches(&self, input: &[u8]) -> Result<Vec<Match>, fsa::Error> {
        let Root::Function(strategy) = &self.plan.root else { panic!("a stream has no matches") };
        let unit = if self.request.input == Input::Text { Unit::Character } else { Unit::Byte };
        if self.request.form == Form::Cursor {
            return Ok(match unit {
                Unit::Byte => self.at_cursor(strategy, input),
                Unit::Character => self.at_cursor(strategy, str::from_utf8(input).unwrap()),
            });
        }
        let (mut position, scratch, mut matches) =
            (Position::at(0), &mut Scratch::fresh(), Vec::new());
        let mut upcoming = sets::Kept::FRESH;
        loop {
            let tags = &mut vec![UNSET; self.plan.tags()];
            let mut find = |from| {
                let (site, upcoming) = (Site::new(input, from, scratch, tags), Some(&mut upcoming));
                self.find(strategy, &mut Site { upcoming, ..site })
            };
            let next = match (self.request.form, self.request.mode) {
                (_, Mode::Lex) => position.next_token(input, unit, find),
                (Form::Iterator, _) => {
                    position.next_match(input, unit, MatcherId::SOLE, find).ok().map(Ok)
                }
                _ => {
                    let mismatch = if unit == Unit::Byte { bytes_mismatch } else { text_mismatch };
                    let found = find(0).map_err(|miss| mismatch(input, miss))?;
                    return Ok(vec![self.complete(input, found, tags)]);
                }
            };
            matches.push(match next {
                Some(Ok(found)) if self.skips(found) => continue,
                Some(Ok(found)) => self.complete(input, found, tags),
                Some(Err(error)) => Match::unmatched(error),
                None => return Ok(matches),
            });
        }
    }

    fn skips(&self, found: Found) -> bool {
        self.request.skipped.contains(&compiler::Arm(found.arm.0.into()))
    }

    fn at_cursor<I: Source + ?Sized>(&self, strategy: &Strategy, source: &I) -> Vec<Match> {
        let decodes = self.request.arms.iter().any(|arm| compiler::decodes_bytes(&arm.pattern));
        at_every_cut(source, self.request.mode, |cursor| {
            let mut visit = Visit::new(
                MatcherId::SOLE,
                if decodes { Sight::WholeCharacters } else { Sight::All },
            );
            let (tags, is_partial) =
                (&mut vec![UNSET; self.plan.tags()], Visit::is_partial(cursor));
            let mut find = |input: &[u8], from, scratch: &mut _| {
                self.find(
                    strategy,
                    &mut Site { is_partial, ..Site::new(input, from, scratch, tags) },
                )
            };
            let outcome = match self.request.mode {
                Mode::Lex => loop {
                    match visit.token(cursor, &mut find)? {
                        Ok(found) if self.skips(found) => {}
                        outcome => break outcome,
                    }
                },
                Mode::Search => visit.search(cursor, find, |input, from| {
                    let scratch = &mut Scratch::fresh();
                    let site = &mut Site { is_partial, ..Site::new(input, from, scratch, &mut []) };
                    self.plan
                        .unfinished
                        .as_ref()
                        .map_or(Err(Miss(from)), |own| self.find(own, site))
                }),
                _ => visit.prefix(cursor, find),
            };
            Some(outcome.map(|found| self.complete(cursor.source().as_ref(), found, tags)))
        })
    }

    /// What a matcher of this detail gives. An error is a match of no arm.
    pub fn answer(&self, detail: Detail, input: &[u8]) -> Vec<Match> {
        match self.matches(input) {
            Err(error) if detail == Detail::FirstSpan => vec![Match::unmatched(error)],
            outcome => detail.project(outcome.unwrap_or_default()),
        }
    }

    pub fn stream<'a>(&self, mut chunks: impl Iterator<Item = &'a [u8]>) -> Steps {
        let Root::Stream(stream) = &self.plan.root else { panic!("a function has no steps") };
        loops::stream(self.calling(&stream.call), self.request.mode, &mut chunks)
    }

    pub(crate) fn calling<'a>(&self, call: &'a Call) -> &'a Call {
        self.called.lock().unwrap().insert(call.target);
        call
    }

    pub(crate) fn complete(&self, input: &[u8], found: Found, tags: &mut [usize]) -> Match {
        let arm = usize::from(found.arm.0);
        if let Some(extractor) = &self.plan.extractors[arm] {
            self.extract(extractor, input, found.start, found.end, tags, &mut Scratch::fresh())
                .expect("the span matched");
        }
        let groups = tags.chunks(2).take(self.request.arms[arm].groups.len());
        Match {
            arm: Some(arm),
            span: found.span(),
            groups: groups.map(|ends| Tags([ends[0], ends[1]]).span(0)).collect(),
        }
    }

    pub(crate) fn find(&self, strategy: &Strategy, site: &mut Site<'_>) -> Result<Found, Miss> {
        let (input, from) = (site.input, site.from);
        match strategy {
            Strategy::Call(call) => {
                loops::find(self.calling(call), input, Resume { from, pause: NEVER }, site.scratch)
            }
            Strategy::Pipeline(pipeline) => self.drive(pipeline, site),
            Strategy::Branches(branches) => self.by_branches(branches, site),
            Strategy::WholeCode(coded) => {
                let (scan, _) = interpret(&coded.code, input, 0, input.len(), None);
                Scan::whole(scan.arm, scan.stop).outcome()
            }
            Strategy::PrefixCode(coded) => {
                interpret(&coded.code, input, from, input.len(), None).0.outcome()
            }
            Strategy::Token { code, table } => {
                let scan = |asker: Option<&mut Asker<'_, DEPTH, RECALL>>| {
                    interpret(&code.code, input, from, input.len(), asker).0
                };
                match table.target {
                    Loop::AskingNext => {
                        table
                            .tables
                            .view::<AskingDfa>()
                            .token(input, from, site.scratch, |asker| scan(Some(asker)))
                    }
                    _ => table
                        .tables
                        .view::<DfaFinder>()
                        .token(input, from, site.scratch, || scan(None)),
                }
            }
            Strategy::ThenGroups { find, extractors } => {
                let found = self.find(find, site)?;
                if let Some(extractor) = &extractors[usize::from(found.arm.0)] {
                    self.extract(extractor, input, found.start, found.end, site.tags, site.scratch)
                        .expect("the span matched");
                }
                Ok(found)
            }
            Strategy::Keywords { rest, hosts, table } => match self.find(rest, site) {
                Ok(found) if !hosts.contains(&compiler::Arm(found.arm.0.into())) => Ok(found),
                outcome => table.tables.view::<Keywords>().refine(input, from, outcome),
            },
            Strategy::PlainTokens { table, rest } => {
                let (tags, is_partial) = (&mut *site.tags, site.is_partial);
                table.tables.view::<PlainTokens>().token(
                    input,
                    from,
                    site.scratch,
                    |_, from, scratch| {
                        self.find(
                            rest,
                            &mut Site { is_partial, ..Site::new(input, from, scratch, tags) },
                        )
                    },
                )
            }
            Strategy::ByCursor { complete, partial } => {
                self.find(if site.is_partial { partial } else { complete }, site)
            }
            Strategy::Groups(extractor) => whole_match(
                input,
                self.extract(extractor, input, 0, input.len(), site.tags, site.scratch),
            ),
            Strategy::ByLength { lengths, within, otherwise } => {
                self.find(if lengths.contains(&input.len()) { within } else { otherwise }, site)
            }
            Strategy::Markers { markers, decides_misses, otherwise } => {
                match decide_short(markers, input) {
                    Some(is_match) if is_match || *decides_misses => {
                        Scan::whole(is_match.then_some(Arm(0)), input.len()).outcome()
                    }
                    _ => self.find(otherwise, site),
                }
            }
            Strategy::Locate { quick, exact } => {
                self.find(quick, site).or_else(|_| self.find(exact, site))
            }
            Strategy::Fail => Err(Miss(input.len())),
            Strategy::AtStart(_) if from > 0 => Err(Miss(input.len())),
            Strategy::OutOfLine(inner) | Strategy::AtStart(inner) => self.find(inner, site),
        }
    }

    /// Code is run as the bytecode of the same instructions.
    fn drive(&self, pipeline: &compiler::Pipeline, site: &mut Site<'_>) -> Result<Found, Miss> {
        let (mut driver, input) = (pipeline.tables.view::<Pipeline>(), site.input);
        let code = pipeline.attempt.as_ref().and_then(|attempt| attempt.code.as_ref());
        let words = code.map(|code| compiler::assemble(code, driver.program.end_class).unwrap());
        driver.program.program = words.as_deref().unwrap_or(driver.program.program);
        let attempt = |machine: &mut Machine<'_>, start, tags: &mut [usize]| {
            let attempt = pipeline.attempt.as_ref().unwrap();
            let looks = attempt.looks.as_ref().map(|looks| looks.0.tables.view::<Looks>());
            machine.interpret::<DEPTH>(start, attempt.leading, tags, looks.as_ref())
        };
        let plain = |resume, scratch: &mut Scratch<MEMORY, RECALL>, tags: &mut [usize]| {
            let found = loops::find(
                self.calling(pipeline.plain.as_ref().unwrap()),
                input,
                resume,
                scratch,
            )?;
            if let Some(Some(extractor)) = pipeline.extractors.get(usize::from(found.arm.0)) {
                self.extract(extractor, input, found.start, found.end, tags, scratch)
                    .expect("the span matched");
            }
            Ok(found)
        };
        let (from, tags) = (site.from, &mut site.tags[..pipeline.tags]);
        driver.find::<{ Backtracker::FRAMES }, MEMORY, RECALL>(
            input,
            from,
            site.scratch,
            tags,
            attempt,
            plain,
        )
    }

    pub(crate) fn extract(
        &self,
        extractor: &Extractor,
        input: &[u8],
        start: usize,
        end: usize,
        tags: &mut [usize],
        scratch: &mut Scratch<MEMORY, RECALL>,
    ) -> Result<Arm, Miss> {
        let tags = &mut tags[..extractor.tags];
        match &extractor.engine {
            Extraction::Call(call) => {
                loops::groups(self.calling(call), input, start, end, tags, scratch)
            }
            Extraction::Code(coded) => {
                let (scan, registers) = interpret(&coded.code, input, start, end, None);
                tags.copy_from_slice(&registers[..extractor.tags]);
                scan.arm.ok_or(Miss(scan.stop))
            }
        }
    }
}

//! Comparing every way to plan a question with the oracle.

use crate::naming::with_named_groups;
use crate::oracle::Oracle;
use crate::question::{Detail, FAST, Question, SETTINGS, Setting, without_context};
use crate::random::Random;
use crate::run::{Runner, Steps};
use fsa::Step;
use fsa_compiler::{ArmRequest, Failure, Form, Mode, Need, Request, Way, Ways, followed_by};
use fsa_compiler::{Input, Pattern};
use std::panic::catch_unwind;

/// What the macro would ask for. `None` if it would refuse.
pub fn request(question: &Question, detail: Detail) -> Option<Request> {
    let arm = |text: &String| {
        let (text, context) = without_context(text);
        let (text, groups) = with_named_groups(text);
        let mut pattern = Pattern::new(&text, question.input).ok()?;
        if let Some((context, polarity)) = context {
            pattern = followed_by(&pattern, &Pattern::new(context, question.input).ok()?, polarity)
                .ok()?;
        }
        let groups = if detail == Detail::Groups { groups } else { Vec::new() };
        Some(ArmRequest { pattern, groups })
    };
    let form = match (detail, question.mode) {
        (Detail::AtCursor, Mode::Whole) => return None,
        (Detail::AtCursor, _) => Form::Cursor,
        (_, Mode::Search | Mode::Lex) if detail.wants_every_match() => Form::Iterator,
        (_, Mode::Lex) => return None,
        (Detail::ConstFirstSpan | Detail::ConstExists, _) => Form::ConstFunction,
        _ => Form::Function,
    };
    let need = match detail {
        Detail::Exists | Detail::ConstExists => Need::Existence,
        Detail::Arms => Need::End,
        _ => Need::Span,
    };
    let failure = if matches!(detail, Detail::FirstSpan | Detail::ConstFirstSpan) {
        Failure::Located
    } else {
        Failure::Silent
    };
    Some(Request {
        arms: question.patterns.iter().map(arm).collect::<Option<_>>()?,
        ties: question.ties,
        need,
        form,
        failure,
        ..Request::new([], question.input, question.mode)
    })
}

fn runners(request: Option<Request>, settings: &[Setting]) -> impl Iterator<Item = Runner> {
    settings.iter().filter_map(move |&setting| runner(request.clone()?, setting))
}

pub fn runner(request: Request, (optimize, platform, engine): Setting) -> Option<Runner> {
    Runner::new(Request { optimize, platform, engine, ..request })
}

pub fn stream_request(question: &Question) -> Option<Request> {
    request(question, Detail::Arms).map(|request| Request { form: Form::Stream, ..request })
}

/// What a stream gives in chunks of `size`, from what it gives byte by byte.
pub fn in_chunks((steps, last): &Steps, size: usize, mode: Mode) -> Steps {
    let stops = |&&(offset, step): &&(usize, Step<usize>)| {
        offset % size == 0
            || offset == steps.len()
            || step == Step::Dead
            || (mode == Mode::Search && step != Step::Pending)
    };
    (steps.iter().filter(stops).copied().collect(), *last)
}

fn describe(question: &Question, runner: &Runner, haystack: &[u8]) -> String {
    let Request { optimize, platform, engine, form, need, ways, .. } = runner.request;
    format!(
        "{question:?} on b\"{}\" as {form:?} for {need:?} with {optimize:?}, {platform:?}, {engine:?}, {ways:?}:\n{}",
        haystack.escape_ascii(),
        runner.plan
    )
}

/// Returns how many plans were compared.
pub fn functions(question: &Question, details: &[Detail], haystacks: &[Vec<u8>]) -> usize {
    functions_with(question, details, &SETTINGS, haystacks).len()
}

/// Returns the outline of each plan that was compared.
pub fn functions_with(
    question: &Question,
    details: &[Detail],
    settings: &[Setting],
    haystacks: &[Vec<u8>],
) -> Vec<String> {
    compare(
        question,
        details,
        &Vec::from_iter(settings.iter().map(|&setting| (setting, Ways::ALL))),
        haystacks,
    )
}

/// All ways but `way`; and only that, with what it is a part of.
pub fn off_and_alone(way: Way) -> [Ways; 2] {
    use Way::*;
    let whole = match way {
        Teddy | ShiftOr | ClassRun | SecondFactor => Ways::NONE.with(Prefilter),
        BranchFactors => Ways::NONE.with(Prefilter).with(Teddy),
        Memos | VectorRuns => Ways::NONE.with(Attempts),
        RuleFilters => Ways::NONE.with(ShiftOr),
        Branches => Ways::NONE.with(ShiftOr).with(RuleFilters),
        PlainTokens => Ways::NONE.with(Code),
        _ => Ways::NONE,
    };
    [Ways::ALL.without(way), whole.with(way)]
}

/// As [`functions_with`], for speed on a server, with each of these `ways`.
pub fn functions_by(
    question: &Question,
    details: &[Detail],
    ways: &[Ways],
    haystacks: &[Vec<u8>],
) -> Vec<String> {
    compare(question, details, &Vec::from_iter(ways.iter().map(|&ways| (FAST, ways))), haystacks)
}

fn compare(
    question: &Question,
    details: &[Detail],
    variants: &[(Setting, Ways)],
    haystacks: &[Vec<u8>],
) -> Vec<String> {
    let Some(oracle) = Oracle::new(question) else { return Vec::new() };
    let answers = Vec::from_iter(haystacks.iter().map(|haystack| oracle.matches(haystack)));
    let mut errors = vec![None; haystacks.len()];
    let mut compared = Vec::new();
    for &detail in details {
        let known =
            if detail == Detail::Groups && !oracle.knows_groups() { Detail::Spans } else { detail };
        // Where `regex` has no answer, the engines must at least agree with each other.
        let mut earlier = vec![None; haystacks.len()];
        let request = request(question, detail);
        for runner in variants
            .iter()
            .filter_map(|&(setting, ways)| runner(Request { ways, ..request.clone()? }, setting))
        {
            compared.push(runner.plan.to_string());
            for (index, haystack) in haystacks.iter().enumerate() {
                let place = || describe(question, &runner, haystack);
                let outcome = catch_unwind(|| runner.matches(haystack))
                    .unwrap_or_else(|_| panic!("{}", place()));
                let found = detail.project(outcome.clone().unwrap_or_default());
                assert_eq!(
                    known.project(found.clone()),
                    known.project(answers[index].clone()),
                    "{}",
                    place()
                );
                assert_eq!(
                    *earlier[index].get_or_insert_with(|| found.clone()),
                    found,
                    "{}",
                    place()
                );
                assert!(
                    found.iter().all(|found| runner.request.need == Need::Existence
                        || !runner
                            .plan
                            .findings
                            .losers
                            .iter()
                            .any(|loser| Some(loser.0) == found.arm)),
                    "{}",
                    place()
                );
                assert!(
                    found
                        .iter()
                        .all(|found| found.arm.is_none() || !runner.plan.findings.matches_nothing),
                    "{}",
                    place()
                );
                // Only a DFA foresees that an assertion will fail after a look.
                let is_exact =
                    !runner.request.has_looks() || !runner.plan.to_string().contains("NFA");
                if let (Err(error), Failure::Located, true) =
                    (outcome, runner.request.failure, is_exact)
                {
                    assert_eq!(*errors[index].get_or_insert(error), error, "{}", place());
                }
            }
        }
    }
    compared
}

/// However a haystack is cut, a stream's steps are those of single bytes, which agree with the oracle.
pub fn streams(question: &Question, haystacks: &[Vec<u8>], random: &mut Random) -> usize {
    let Some(oracle) = Oracle::new(question).filter(|_| {
        question.input == Input::Bytes && matches!(question.mode, Mode::Whole | Mode::Search)
    }) else {
        return 0;
    };
    let runners = Vec::from_iter(runners(stream_request(question), &SETTINGS));
    for haystack in haystacks.iter().filter(|_| !runners.is_empty()) {
        let expected = if question.mode == Mode::Search {
            oracle.search_steps(haystack)
        } else {
            oracle.whole_steps(haystack)
        };
        let reference = runners[0].stream(haystack.chunks(1));
        for runner in &runners {
            let place = || describe(question, runner, haystack);
            let (steps, last) = runner.stream(haystack.chunks(1));
            let without_dead = Vec::from_iter(
                steps
                    .iter()
                    .map(|&(_, step)| if step == Step::Dead { Step::Pending } else { step }),
            );
            assert_eq!((without_dead, last), expected, "{}", place());
            assert_eq!(steps, reference.0, "{}", place());
            assert!(
                steps
                    .iter()
                    .skip_while(|step| step.1 != Step::Dead)
                    .all(|step| step.1 == Step::Dead),
                "{}",
                place()
            );

            let size = random.pick(&[2, 3, 7, 100, 1000]);
            assert_eq!(
                runner.stream(haystack.chunks(size)),
                in_chunks(&(steps, last), size, question.mode),
                "in chunks of {size}: {}",
                place()
            );
        }
    }
    runners.len()
}

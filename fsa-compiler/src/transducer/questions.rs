//! What can be asked of a transducer, and the inputs that show the answers.

use super::real_time::{Obstacle, RealTime, Word};
use super::square::Square;
use super::{domain, range, then, union};
use crate::algebra::{
    Witness, complement, difference, longest_match, shortest_matches, shortest_strings,
};
use crate::error::Error;
use crate::limits::Budget;
use crate::support::PushAll;
use crate::syntax::{Pattern, Relation, literal};

pub struct Outputs {
    pub shortest: Vec<Witness>,
    /// All of them.
    pub pattern: Pattern,
    pub is_finite: bool,
}

/// With up to `count` of the shortest.
pub fn outputs(transducer: &Pattern, input: &[u8], count: usize) -> Result<Outputs, Error> {
    let pattern = range(&then(&literal(input, transducer.input)?, transducer)?)?;
    Ok(Outputs {
        shortest: shortest_strings(&pattern, count, count)?,
        is_finite: longest_match(&pattern)?.is_some(),
        pattern,
    })
}

/// A shortest string outside the domain.
pub fn input_without_output(transducer: &Pattern) -> Result<Option<Witness>, Error> {
    Ok(shortest_matches(&complement(&domain(transducer)?)?, 1)?.pop())
}

fn expect_function(transducer: &Pattern) -> Result<(), Obstacle> {
    let (input, budget) = (transducer.input, &mut { Budget::FULL });
    let relation = Relation::of(transducer)?.grounded(input.unit())?.contracted();
    Square::new(&RealTime::new(&relation, input, budget)?, input, budget)?.expect_function(budget)
}

/// The first of `inputs` that has two outputs, and those.
fn ambiguity(transducer: &Pattern, inputs: Vec<Word>) -> Result<[Witness; 3], Error> {
    for symbols in inputs {
        let input = Witness { input: transducer.input, symbols };
        if let Ok([one, other]) =
            <[_; 2]>::try_from(outputs(transducer, &input.bytes(), 2)?.shortest)
        {
            return Ok([input, one, other]);
        }
    }
    Err(Error::new("the transducer is no function", "make its alternatives disjoint"))
}

pub(super) fn refusal(transducer: &Pattern, obstacle: Obstacle) -> Error {
    let shown = |symbols| Witness { input: transducer.input, symbols };
    match obstacle {
        Obstacle::TooLarge(error) => error,
        Obstacle::Ambiguous(inputs) => ambiguity(transducer, inputs).map_or_else(
            |error| error,
            |[input, one, other]| Error::new(
                format!("the transducer is no function: {input} becomes both {one} and {other}"),
                "leave each input one way through, as `.everywhere()` does; `.domain()`, `.range()` and `fsa apply` take any relation",
            ),
        ),
        Obstacle::Waits(before, turn) => Error::new(
            format!(
                "no left-to-right machine computes this function: on {} and so on, with any number of {}, the output waits for what comes later",
                shown([&before[..], &turn.repeat(3)].concat()),
                shown(turn),
            ),
            "use `replace`, which sees all of its input, or bound the repeat",
        ),
    }
}

/// An input on which two functions differ.
pub struct Disagreement {
    /// A shortest one that was found.
    pub input: Witness,
    /// The output of each, if it has one.
    pub outputs: [Option<Witness>; 2],
}

/// `None` if they are the same function.
pub fn disagreement(first: &Pattern, second: &Pattern) -> Result<Option<Disagreement>, Error> {
    for function in [first, second] {
        expect_function(function).map_err(|obstacle| refusal(function, obstacle))?;
    }
    let ([one, other], both) =
        ([domain(first)?, domain(second)?], union(&[first.clone(), second.clone()], first.input)?);
    let mut inputs = [
        shortest_matches(&difference(&one, &other)?, 1)?,
        shortest_matches(&difference(&other, &one)?, 1)?,
    ]
    .concat();
    match expect_function(&both) {
        Ok(()) => {}
        Err(Obstacle::Ambiguous(candidates)) => {
            inputs.push_all(ambiguity(&both, candidates)?.into_iter().take(1))
        }
        Err(obstacle) => return Err(refusal(&both, obstacle)),
    }
    let Some(input) = inputs.into_iter().min_by_key(Witness::rank) else { return Ok(None) };
    let output = |function| Ok::<_, Error>(outputs(function, &input.bytes(), 1)?.shortest.pop());
    let outputs = [output(first)?, output(second)?];
    Ok(Some(Disagreement { input, outputs }))
}

//! `fsa compare`.

use crate::outcome::{Answer, Outcome};
use crate::terminal::{BAD, GOOD, styled};
use fsa_compiler::{Error, Pattern};
use fsa_compiler::{difference, intersection, shortest_matches};

pub fn run(first: &Pattern, second: &Pattern, out: &mut String) -> Outcome {
    let witness =
        |language: Result<Pattern, Error>| Ok::<_, Error>(shortest_matches(&language?, 1)?.pop());
    let only_first = witness(difference(first, second))?;
    let only_second = witness(difference(second, first))?;
    let both = witness(intersection(first, second))?;

    let (answer, style, relation) = match (&only_first, &only_second, &both) {
        (None, None, _) => (Answer::Yes, GOOD, "equivalent"),
        (None, _, _) => (Answer::No, BAD, "the first is a proper subset of the second"),
        (_, None, _) => (Answer::No, BAD, "the first is a proper superset of the second"),
        (_, _, None) => (Answer::No, BAD, "disjoint"),
        _ => (Answer::No, BAD, "overlapping"),
    };
    *out += &(styled(style, relation) + "\n");
    for (place, witness) in [
        ("only the first: ", only_first),
        ("only the second:", only_second),
        ("both:           ", both),
    ] {
        out.extend(witness.map(|witness| format!("{place} {witness}\n")));
    }
    Ok(answer)
}

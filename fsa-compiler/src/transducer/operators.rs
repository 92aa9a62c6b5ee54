//! The operators on relations. Those that patterns have too come here first, and pass plain operands on.

use crate::error::Error;
use crate::support::{IntoVec, PushAll, vec_of};
use crate::syntax::{self, Graph, Input, Kind, Pattern, Relation, Step, WrittenEdge};

pub fn is_transducer(pattern: &Pattern) -> bool {
    pattern.relation.is_some()
}

pub(super) fn of_relation(relation: Relation, input: Input) -> Result<Pattern, Error> {
    let mut pattern = syntax::union(&[], input)?;
    pattern.relation = Some(relation.pruned().into());
    Ok(pattern)
}

fn in_series<'a>(parts: impl IntoIterator<Item = &'a Relation>) -> Result<Relation, Error> {
    let (mut series, mut state) = (Relation::nothing(), Relation::START);
    for part in parts {
        let next = series.add_state();
        series.embed(std::mem::replace(&mut state, next), part, next)?;
    }
    series.edges[state].push((Step::Silent, Relation::END));
    Ok(series)
}

/// Every string of `pattern` becomes `text`.
pub fn to(pattern: &Pattern, text: &[u8]) -> Result<Pattern, Error> {
    let (input, unit) = (pattern.input, pattern.input.unit());
    let written = Relation::of_node(&syntax::literal(text, input)?.language()?, unit, Step::Write)?;
    of_relation(
        in_series([&Relation::of_node(&pattern.language()?, unit, Step::Read)?, &written])?,
        input,
    )
}

pub fn concat(left: &Pattern, right: &Pattern) -> Result<Pattern, Error> {
    if !is_transducer(left) && !is_transducer(right) {
        return syntax::concat(left, right);
    }
    of_relation(in_series([&*Relation::of(left)?, &*Relation::of(right)?])?, left.input)
}

pub fn union(branches: &[Pattern], input: Input) -> Result<Pattern, Error> {
    if !branches.iter().any(is_transducer) {
        return syntax::union(branches, input);
    }
    let mut union = Relation::nothing();
    branches.iter().try_for_each(|branch| {
        union.embed(Relation::START, &*Relation::of(branch)?, Relation::END)
    })?;
    of_relation(union, input)
}

pub fn repeat(body: &Pattern, least: usize, most: Option<usize>) -> Result<Pattern, Error> {
    let Some(once) = body.relation.as_deref().filter(|_| most.is_none_or(|most| least <= most))
    else {
        return syntax::repeat(body, least, most);
    };
    let (mut further, mut state) = (Relation::nothing(), Relation::START);
    for _ in least..most.unwrap_or(least) {
        let next = further.add_state();
        further.edges[state].push((Step::Silent, Relation::END));
        further.embed(std::mem::replace(&mut state, next), once, next)?;
    }
    let last = further.add_state();
    further.edges[state].push((Step::Silent, last));
    further.edges[last].push((Step::Silent, Relation::END));
    if most.is_none() {
        further.embed(last, once, last)?;
    }
    of_relation(in_series(std::iter::repeat_n(once, least).chain([&further]))?, body.input)
}

pub fn written(
    names: Vec<String>,
    starts: Vec<usize>,
    accepts: Vec<usize>,
    edges: &[WrittenEdge],
    input: Input,
) -> Result<Pattern, Error> {
    if !edges.iter().flat_map(|edge| &edge.label).any(is_transducer) {
        return syntax::written(names, starts, accepts, edges, input);
    }
    let mut graph = Relation::nothing();
    let states = vec_of(names.iter().map(|_| graph.add_state()));
    graph.edges[Relation::START]
        .push_all(starts.iter().map(|&start| (Step::Silent, states[start])));
    accepts
        .iter()
        .for_each(|&accept| graph.edges[states[accept]].push((Step::Silent, Relation::END)));
    for WrittenEdge { from, to, label } in edges {
        match label {
            Some(label) => graph.embed(states[*from], &*Relation::of(label)?, states[*to])?,
            None => graph.edges[states[*from]].push((Step::Silent, states[*to])),
        }
    }
    of_relation(graph, input)
}

pub fn inverse(transducer: &Pattern) -> Result<Pattern, Error> {
    let mut inverse = (*Relation::of(transducer)?.grounded(transducer.input.unit())?).clone();
    for (step, _) in inverse.edges.iter_mut().flatten() {
        *step = match step.clone() {
            Step::Read(set) => Step::Write(set),
            Step::Write(set) => Step::Read(set),
            other => other,
        };
    }
    of_relation(inverse, transducer.input)
}

pub fn domain(transducer: &Pattern) -> Result<Pattern, Error> {
    let relation = Relation::of(transducer)?;
    let edges = relation
        .edges
        .iter()
        .map(|edges| edges.iter().map(|(step, target)| (step.input_node(), *target)).into_vec())
        .into_vec();
    let graph = Graph {
        edges,
        starts: vec![Relation::START],
        accepts: vec![Relation::END],
        names: Vec::new(),
    };
    Pattern::sealing(Kind::Graph(graph).into(), transducer.input, &[])
}

pub fn range(transducer: &Pattern) -> Result<Pattern, Error> {
    domain(&inverse(transducer)?)
}

pub fn then(first: &Pattern, second: &Pattern) -> Result<Pattern, Error> {
    let (input, unit) = (first.input, first.input.unit());
    of_relation(
        Relation::of(first)?
            .as_operand(input)
            .then(&Relation::of(second)?.grounded(unit)?.as_operand(input), unit)?,
        first.input,
    )
}

pub fn everywhere(transducer: &Pattern) -> Result<Pattern, Error> {
    of_relation(
        Relation::of(transducer)?.contracted().everywhere(&domain(transducer)?)?,
        transducer.input,
    )
}

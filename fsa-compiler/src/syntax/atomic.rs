//! Atomic groups, as look-ahead.
//!
//! `(?>x)` takes the first match of `x` that a backtracker finds, and no other. A backtracker passes over a choice just
//! when the rest of `x` cannot match after it. So each later choice gets a negative look for the earlier ones, and then
//! only that one path is left:
//!
//! | Group | Becomes |
//! |---|---|
//! | `(?>a+)` | `a+(?!a)` |
//! | `(?>(?:a\|ab)c?)` | `(?:a\|(?!a)ab)(?:c\|(?!c))` |
//!
//! Berglund, van der Merwe, Watson and Weideman show that such groups are regular ("On the semantics of atomic subgroups in
//! practical regular expressions", 2017). Choices that begin with different symbols need no look.

use super::{Kind, Node, Polarity, Repeat, Side};
use crate::error::{Error, Excerpt};
use crate::limits::{self, Budget};
use crate::support::vec_of;

impl Node {
    /// Only the first match of this from each offset.
    pub(super) fn atomic(&self, source: &Excerpt) -> Result<Self, Error> {
        let first = Committer { source, budget: Budget::FULL }.commit(self, &Self::empty());
        first.map_err(|error| error.or_at(Some(source.clone())))
    }

    /// Whether it matches at every offset.
    fn is_sure(&self) -> bool {
        match &*self.kind {
            Kind::Concat(parts) => parts.iter().all(Self::is_sure),
            Kind::Alternate(branches) => branches.iter().any(Self::is_sure),
            Kind::Repeat(body, repeat) => repeat.least == 0 || body.is_sure(),
            Kind::Group(body, _) => body.is_sure(),
            _ => false,
        }
    }

    /// This and then `rest`, as far as it matters to whether they match.
    fn before(&self, rest: &Self) -> Self {
        let both = Self::concat([self.with_groups(&[]), rest.clone()]);
        let sure = both.parts().iter().rev().take_while(|part| part.is_sure()).count();
        Self::concat(both.parts()[..both.parts().len() - sure].iter().cloned()).with_open_tail()
    }
}

/// In steps of work: copying a node, and the passes over it.
const NODE_WORK: usize = 10;

struct Committer<'a> {
    source: &'a Excerpt,
    budget: Budget,
}

impl Committer<'_> {
    /// What lets the choice `own` be taken only where `earlier` cannot. Both run to the end of the group.
    fn unless(&self, earlier: &Node, own: &Node) -> Node {
        match earlier.first_symbols().zip(own.first_symbols()) {
            Some((one, other)) if !one.may_overlap(&other) => Node::empty(),
            _ => Node::look(Side::Ahead, Polarity::Forbidden, earlier, Some(self.source.clone())),
        }
    }

    /// The first path through `node` after which `rest` matches.
    fn commit(&mut self, node: &Node, rest: &Node) -> Result<Node, Error> {
        self.budget.spend(NODE_WORK * (1 + rest.size));
        self.budget
            .check(0, 0)
            .map_err(|error| error.with_help("make the atomic group smaller"))?;
        match &*node.kind {
            Kind::Set(_) | Kind::Assert(_) | Kind::Look(..) | Kind::Graph(_) => Ok(node.clone()),
            Kind::Group(body, name) => {
                Ok(Kind::Group(self.commit(body, rest)?, name.clone()).into())
            }
            Kind::Concat(parts) => {
                let (mut committed, mut size) = (Vec::new(), 0);
                for (index, part) in parts.iter().enumerate() {
                    let is_choice = !matches!(*part.kind, Kind::Set(_));
                    let later = if is_choice { &parts[index + 1..] } else { &[] };
                    self.budget.spend(NODE_WORK * later.len());
                    committed.push(
                        self.commit(part, &Node::concat(later.iter().cloned()).before(rest))?,
                    );
                    size += committed[index].size;
                    if size > limits::NFA_STATES {
                        break;
                    }
                }
                Node::concat(committed).within_nfa_limit()
            }
            Kind::Alternate(branches) => self.choose(branches, rest),
            Kind::Repeat(body, repeat) => self.repeat(body, repeat, rest),
        }?
        .within_limits()
    }

    fn choose(&mut self, branches: &[Node], rest: &Node) -> Result<Node, Error> {
        let paths = vec_of(branches.iter().map(|branch| branch.before(rest)));
        let heads = vec_of(paths.iter().map(Node::first_symbols));
        let mut committed = Vec::new();
        for (index, branch) in branches.iter().enumerate() {
            let may_meet = |&earlier: &usize| {
                heads[earlier]
                    .as_ref()
                    .zip(heads[index].as_ref())
                    .is_none_or(|(one, other)| one.may_overlap(other))
            };
            let rivals = vec_of((0..index).filter(may_meet).map(|rival| paths[rival].clone()));
            self.budget
                .spend(index + NODE_WORK * rivals.iter().map(|rival| rival.size).sum::<usize>());
            let guard =
                (!rivals.is_empty()).then(|| self.unless(&Node::alternate(rivals), &paths[index]));
            committed.push(Node::concat(guard.into_iter().chain([self.commit(branch, rest)?])));
        }
        Ok(Kind::Alternate(committed).into())
    }

    fn repeat(&mut self, body: &Node, repeat: &Repeat, rest: &Node) -> Result<Node, Error> {
        let counted = |body: &Node, least, most| -> Node {
            Kind::Repeat(body.clone(), Repeat { least, most, greedy: true, ..repeat.clone() })
                .into()
        };
        let Repeat { least, most, greedy, .. } = *repeat;
        if body.shortest == 0 && most.is_none() {
            return Err(Error::new(
                "this atomic group repeats something that can be empty, where engines disagree on which match comes first",
                "make the body of the repeat take at least one symbol, as `(?:a+|b)*` for `(?:a*|b)*`",
            ));
        }
        if most == Some(0) {
            return Ok(Node::empty());
        }
        let looping = counted(body, 0, None).before(rest);
        let (turn, again) = (self.commit(body, &looping)?, body.before(&looping));
        // Then no choice depends on how many rounds are left.
        let is_plain = body.shortest > 0 && turn == *body;
        let (leave, stay) = (self.unless(&again, rest), self.unless(rest, &again));
        match most {
            _ if is_plain && (most == Some(least) || leave.parts().is_empty()) => {
                Ok(counted(body, least, most))
            }
            None if is_plain && greedy => Ok(Node::concat([counted(body, least, None), leave])),
            Some(most) if is_plain && greedy && rest.parts().is_empty() => {
                let fewer = Node::concat([counted(body, least, Some(most - 1)), leave]);
                Ok(Kind::Alternate(vec![counted(body, most, Some(most)), fewer]).into())
            }
            None if least == 0 && greedy => Ok(Node::concat([counted(&turn, 0, None), leave])),
            None if least == 0 => Ok(counted(&Node::concat([stay, turn]), 0, None)),
            _ => {
                let mut tail = match most {
                    None => self.repeat(body, &Repeat { least: 0, ..repeat.clone() }, rest)?,
                    Some(_) => Node::empty(),
                };
                for done in (0..most.unwrap_or(least)).rev() {
                    let left = counted(
                        body,
                        least.saturating_sub(done + 1),
                        most.map(|most| most - done - 1),
                    );
                    let onward =
                        if most == Some(done + 1) { rest.clone() } else { left.before(rest) };
                    let (round, again) =
                        (Node::concat([self.commit(body, &onward)?, tail]), body.before(&onward));
                    tail = match greedy {
                        _ if done < least => round,
                        true => Kind::Alternate(vec![round, self.unless(&again, rest)]).into(),
                        false => {
                            let round = Node::concat([self.unless(rest, &again), round]);
                            Kind::Alternate(vec![Node::empty(), round]).into()
                        }
                    }
                    .within_limits()?;
                }
                Ok(tail)
            }
        }
    }
}

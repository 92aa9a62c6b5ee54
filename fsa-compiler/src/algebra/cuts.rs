//! Whether a list can be cut into its items in one way only, and what then finds the cuts.
//!
//! If a text has two cuttings, then some text has two that differ in their first item or their first separator. So
//! it is enough to ask whether a concatenation `xy` is ambiguous, which looks can say: `x(?=y$).+(?<=^x)y` matches
//! just the texts with two places between an `x` and a `y`.
//!
//! The list's own looks and assertions are left out. What then has one cutting has it in any context, so a list is
//! cut from its own text alone.

use super::{Witness, shortest_matches};
use crate::error::Error;
use crate::syntax::{Condition, Context, Kind, List, Node, Pattern, Polarity, Side, SymbolSet};

/// The name of the item in the pattern of a step.
pub(crate) const ITEM: &str = "item";

/// What matches an item that is not the last, and its separator.
pub(crate) struct Step {
    pub(crate) pattern: Pattern,
    /// In bytes, if all separators are as long. Otherwise the item is a group.
    pub(crate) separator_length: Option<usize>,
}

fn without_context(node: &Node) -> Node {
    match &*node.kind {
        Kind::Assert(_) | Kind::Look(..) => Node::empty(),
        Kind::Group(body, _) => without_context(body),
        _ => node.map_children(without_context),
    }
}

fn ahead(polarity: Polarity, body: &Node) -> Node {
    Node::look(Side::Ahead, polarity, body, None)
}

fn to_the_end(node: &Node) -> Node {
    Node::concat([node.clone(), Node::assert(Condition::at_end())])
}

struct Parts<'a> {
    list: &'a List,
    item: Node,
    separator: Node,
    any: Node,
}

impl Parts<'_> {
    fn witness(&self, parts: impl IntoIterator<Item = Node>) -> Result<Option<Witness>, Error> {
        let pattern = self.list.item.with_node(Node::concat(parts).within_nfa_limit()?);
        Ok(shortest_matches(&pattern, 1)?.pop())
    }

    /// A separator and an item, so many times.
    fn further(&self, least: usize, most: Option<usize>) -> Node {
        Node::concat([self.separator.clone(), self.item.clone()]).repeat(least, most)
    }

    fn two_places(&self, head: Node, tail: Node) -> Result<Option<Witness>, Error> {
        let start = Node::assert(Condition::of(|behind, _| behind == Context::Edge));
        let again = Node::look(
            Side::Behind,
            Polarity::Required,
            &Node::concat([start, head.clone()]),
            None,
        );
        self.witness([
            head,
            ahead(Polarity::Required, &to_the_end(&tail)),
            self.any.clone().repeat(1, None),
            again,
            tail,
        ])
    }

    /// A text with two cuttings, where `least` to `most` items follow the first.
    fn ambiguity(&self, least: usize, most: Option<usize>) -> Result<Option<Witness>, Error> {
        let Self { item, separator, .. } = self;
        let rest = self.further(least.saturating_sub(1), most.map(|most| most - 1));
        match self.two_places(item.clone(), self.further(least, most))? {
            None => self.two_places(
                Node::concat([item.clone(), separator.clone()]),
                Node::concat([item.clone(), rest]),
            ),
            found => Ok(found),
        }
    }

    fn check(&self) -> Result<(), Error> {
        let List { least, most, .. } = *self.list;
        let empty = Witness { input: self.list.item.input, symbols: Vec::new() };
        let (witness, help) = if self.item.shortest == 0 && least == 0 && most != Some(0) {
            (
                empty,
                "it is no items, or one that is empty: count from `1..`, or let no item be empty",
            )
        } else if most.is_some_and(|most| most <= 1) {
            return Ok(());
        } else if self.item.shortest == 0 && self.separator.shortest == 0 {
            (empty, "let no item be empty")
        } else if let Some(witness) = self.ambiguity(0, None)? {
            let counted = self.ambiguity(least.saturating_sub(1), most.map(|most| most - 1));
            (
                counted.ok().flatten().unwrap_or(witness),
                "keep the separator's characters out of the items, by a class such as `[^,]`; counts, looks and assertions do not tell cuts apart",
            )
        } else {
            return Ok(());
        };
        Err(Error::new(
            format!("this list can be cut into items in more than one way, as {witness} can"),
            help,
        ))
    }

    /// The least that must be seen after a separator, to be sure that the list goes on from there.
    fn look_ahead(&self) -> Result<Node, Error> {
        let Self { item, separator, .. } = self;
        let all = to_the_end(&Node::concat([item.clone(), self.further(0, None)]));
        let first = all.first_symbols().map(|first| ahead(Polarity::Required, &Node::set(first)));
        for look in [Node::empty()].into_iter().chain(first) {
            let [is_list, is_none] =
                [Polarity::Required, Polarity::Forbidden].map(|own| ahead(own, &all));
            let wrong = [
                is_list,
                item.clone(),
                separator.clone(),
                look.clone(),
                is_none,
                self.any.clone().repeat(0, None),
            ];
            if self.witness(wrong)?.is_none() {
                return Ok(look);
            }
        }
        Ok(ahead(Polarity::Required, &all))
    }
}

pub(crate) fn step(list: &List) -> Result<Step, Error> {
    let unit = list.item.input.unit();
    let [item, separator] = [&list.item, &list.separator].map(|own| without_context(&own.node));
    let parts =
        Parts { list, item, separator, any: Node::set(SymbolSet::new(unit, [(0, unit.last())])) };
    parts.check()?;
    let has_one_item = list.most.is_some_and(|most| most <= 1);
    let look =
        if has_one_item { Kind::Alternate(Vec::new()).into() } else { parts.look_ahead()? };
    let Parts { item, separator, .. } = parts;
    let separator_length = separator.longest.filter(|&longest| longest == separator.shortest);
    let node = Node::concat([Kind::Group(item, ITEM.to_owned()).into(), separator, look]);
    Ok(Step { pattern: list.item.with_node(node), separator_length })
}

//! For `fsa::Explained`: what may come next in each state of the patterns' DFA, in words.

use super::{ArmRequest, Mode, Request};
use crate::alphabet::Alphabet;
use crate::dfa::{Anchor, DfaState, Report, Rules, determinize};
use crate::limits::Budget;
use crate::nfa::Nfa;
use crate::support::{Interner, IntoVec, PushAll, vec_of};
use crate::syntax::{Node, SymbolSet, Unit};
use crate::tables::{self, Footprint, OwnedCells, Tables};
use fsa_runtime::__private::Expectations;

/// Of those that a set holds, the first is named and the rest of the set goes on.
const CLASSES: [(&str, &[(u8, u8)]); 6] = [
    ("a letter", &[(b'A', b'Z'), (b'a', b'z')]),
    ("a lowercase letter", &[(b'a', b'z')]),
    ("an uppercase letter", &[(b'A', b'Z')]),
    ("a hex digit", &[(b'0', b'9'), (b'A', b'F'), (b'a', b'f')]),
    ("a digit", &[(b'0', b'9')]),
    ("white space", &[(b'\t', b'\r'), (b' ', b' ')]),
];
/// More than this many symbols or ranges are no help to a reader.
const MOST_LISTED: usize = 12;

fn shown(symbol: u32, unit: Unit) -> String {
    match char::from_u32(symbol).filter(|own| own.is_ascii() || unit == Unit::Character) {
        Some(own @ ('"' | '\'' | '\\')) => format!("`{own}`"),
        Some(own) => format!("`{}`", own.escape_debug()),
        None => format!(r"`\x{symbol:02X}`"),
    }
}

fn listed(set: &SymbolSet, unit: Unit) -> Vec<String> {
    let of_range = |&(first, last): &(u32, u32)| {
        let is_punctuation = char::from_u32(first).is_some_and(|own| own.is_ascii_punctuation());
        if last - first < if is_punctuation { 8 } else { 2 } {
            (first..=last).map(|symbol| shown(symbol, unit)).into_vec()
        } else {
            vec![format!("{} to {}", shown(first, unit), shown(last, unit))]
        }
    };
    set.ranges.iter().flat_map(of_range).into_vec()
}

fn joined(mut choices: Vec<String>) -> String {
    match choices.pop() {
        Some(last) if !choices.is_empty() => format!("{} or {last}", choices.join(", ")),
        last => last.unwrap_or_default(),
    }
}

fn choices(set: &SymbolSet, unit: Unit) -> Vec<String> {
    let (noun, missing) =
        (if unit == Unit::Byte { "byte" } else { "character" }, set.complement(unit));
    let ascii = SymbolSet::new(unit, [(0, 0x7F)]);
    let (mut rest, wide) = (set.intersection(&ascii, unit), set.difference(&ascii, unit));
    let count = |set: &SymbolSet| set.ranges.iter().map(|range| range.1 - range.0 + 1).sum::<u32>();
    if count(&missing) as usize <= MOST_LISTED {
        let but = joined(listed(&missing, unit));
        return vec![if but.is_empty() {
            format!("any {noun}")
        } else {
            format!("any {noun} but {but}")
        }];
    }
    let mut choices = Vec::new();
    for (name, ranges) in CLASSES {
        let class =
            SymbolSet::new(unit, ranges.iter().map(|range| (range.0.into(), range.1.into())));
        if class.difference(&rest, unit).ranges.is_empty() {
            rest = rest.difference(&class, unit);
            choices.push(name.to_owned());
        }
    }
    let (has_class, mut others) = (!choices.is_empty(), listed(&rest, unit));
    match listed(&wide, unit) {
        few if few.len() <= MOST_LISTED / 2 && count(&wide) < 0x80 => others.push_all(few),
        // Letters, digits and white space are those of every script.
        _ if has_class && unit == Unit::Character => {}
        _ => others.push(format!("a {noun} outside ASCII")),
    }
    if others.len() > MOST_LISTED {
        others.splice(MOST_LISTED - 1.., ["one of several more".to_owned()]);
    }
    [choices, others].concat()
}

/// The runtime's `Expectations`. Where the DFA would be too large, they are those of no pattern, and say nothing.
pub fn expectations(request: &Request) -> Tables {
    let of_none = || of_arms(&Request { arms: Vec::new(), ..request.clone() });
    of_arms(request).or_else(of_none).expect("an automaton of nothing is small")
}

fn of_arms(request: &Request) -> Option<Tables> {
    let language = |arm: &ArmRequest| {
        let node = arm.pattern.with_node(arm.pattern.node.without_looks()).language().ok()?;
        Some(if request.mode == Mode::Whole { node } else { node.with_open_tail() })
    };
    let nodes = [Node::alternate(request.arms.iter().map(language).collect::<Option<Vec<_>>>()?)];
    let (unit, size) = (request.input.unit(), nodes[0].clone().within_nfa_limit().ok()?.size);
    let alphabet = Alphabet::new(unit, &nodes).ok()?;
    let report = if request.mode == Mode::Whole { Report::AtEnd } else { Report::Earliest };
    let rules = Rules::new(Anchor::Scan, report);
    let built =
        determinize(&Nfa::new(&nodes, &alphabet), &alphabet, &rules, Budget::modest(size)).ok()?;
    let dfa = built.dfa.minimized().specials_first();

    let (mut sets, mut words, mut bounds) = (Interner::new(), String::new(), vec![[0; 4]]);
    let numbers = vec_of(dfa.states().map(|state| {
        let live = alphabet.classes().filter(|&class| dfa.next(state, class) != DfaState::DEAD);
        sets.intern((vec_of(live), dfa.labels[state.0].at_end.is_some()))
    }));
    for (classes, may_end) in sets.values() {
        let mut all = if classes.is_empty() {
            Vec::new()
        } else {
            choices(&alphabet.symbols_of(classes), unit)
        };
        all.push_all(may_end.then(|| "the end of the input".to_owned()));
        words += &joined(all);
        bounds.push((words.len() as u32).to_le_bytes());
    }
    let table = tables::table(
        &dfa,
        &tables::alphabet(&alphabet, Footprint::Tight),
        false,
        Footprint::Tight,
    );
    let numbers = OwnedCells::new(&numbers);
    Some(Tables::of(&Expectations {
        table: table.view(),
        numbers: numbers.cells(),
        bounds: &bounds,
        words: words.as_bytes(),
    }))
}

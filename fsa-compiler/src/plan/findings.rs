//! What planning learns about the arms, for warnings.

use super::Request;
use crate::alphabet::{Alphabet, Class};
use crate::arm::Arm;
use crate::dfa::{Dfa, StateLabel};
use crate::support::{Arrange, IntoVec, PushAll, vec_of};
use crate::syntax::{Kind, Node, SymbolSet};

/// Nothing is found where no DFA was built.
#[derive(Clone, Debug, Default)]
pub struct Findings {
    pub matches_nothing: bool,
    /// The arms that can never win.
    pub losers: Vec<Arm>,
    /// The arms that win only on `ſ` or the Kelvin sign, which `(?i)` takes for `s` and `k`.
    pub fold_winners: Vec<Arm>,
}

impl Findings {
    /// `winners` gives the arms that accept in some of the states of `dfa`.
    pub(super) fn new<Label: StateLabel>(
        request: &Request,
        alphabet: &Alphabet,
        dfa: &Dfa<Label>,
        winners: impl Fn(&[bool]) -> Vec<Arm>,
    ) -> Self {
        let wins = |reached: &[bool]| {
            let mut wins = vec![false; request.arms.len()];
            winners(reached).iter().for_each(|arm| wins[arm.0] = true);
            wins
        };
        let (arms, at_all) = ((0..request.arms.len()).map(Arm), wins(&vec![true; dfa.len()]));
        if !at_all.contains(&true) {
            return Self { matches_nothing: true, ..Self::default() };
        }
        let is_suspect =
            |arm: &Arm| at_all[arm.0] && is_folded_ascii(&request.arms[arm.0].pattern.node);
        let mut fold_winners = vec_of(arms.clone().filter(|_| arms.len() > 1).filter(is_suspect));
        if !fold_winners.is_empty() {
            let mut ascii: Vec<Class> = alphabet.byte_classes()[..0x80].to_vec();
            ascii.arrange();
            ascii.dedup();
            ascii.push_all((alphabet.len()..dfa.classes).map(Class));
            let on_ascii = wins(&dfa.reached_by(&ascii));
            fold_winners.retain(|arm| !on_ascii[arm.0]);
        }
        Self {
            matches_nothing: false,
            losers: arms.filter(|arm| !at_all[arm.0]).into_vec(),
            fold_winners,
        }
    }
}

/// Whether the node has symbols outside ASCII, and only by folding.
fn is_folded_ascii(node: &Node) -> bool {
    let is_folded = |set: &SymbolSet| {
        set.ranges.iter().filter(|range| range.1 >= 0x80).all(|&(first, last)| {
            let mut letters = (b'a'..=b'z').map(u32::from).filter(|&letter| set.contains(letter));
            first == last && letters.any(|letter| crate::syntax::wide_fold(letter) == Some(first))
        })
    };
    node.any(|kind| matches!(kind, Kind::Set(set) if !set.is_ascii()))
        && !node.any(|kind| matches!(kind, Kind::Set(set) if !is_folded(set)))
}

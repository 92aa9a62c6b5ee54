//! A perfect hash of a lexer's keywords.
//!
//! The fullest buckets are placed first, each at the least displacement at which all its keywords find free
//! slots. If one finds none, another seed is tried.

use super::Tables;
use super::stored::u16s;
use crate::arm::Arm;
use crate::support::{Arrange, IntoVec, group_by_key};
use crate::syntax::ByteSet;
use fsa_runtime::__private::Keywords;

/// About every third seed succeeds.
const SEEDS: usize = 100;

/// Fills in the hash of `blank`. The words differ, and with `by_words`, do so in their heads or lengths.
pub(crate) fn keywords(blank: Keywords<'_>, words: &[(Vec<u8>, Arm)]) -> Option<Tables> {
    let slot_count = (words.len() + words.len() / 10).next_power_of_two();
    let (mut text, mut entries) = (Vec::new(), Vec::new());
    for (word, arm) in words {
        let ([offset_low, offset_high], [arm_low, arm_high]) =
            (u16::try_from(text.len()).ok()?.to_le_bytes(), (arm.0 as u16).to_le_bytes());
        entries.push([offset_low, offset_high, arm_low, arm_high, u8::try_from(word.len()).ok()?]);
        text.extend_from_slice(word);
    }
    text.resize(text.len() + if blank.by_words { Keywords::HEAD } else { 0 }, 0);

    let neighbours = if blank.by_words && blank.alphabet.is_some() {
        neighbours(&blank, words)
    } else {
        Vec::new()
    };

    (1..=SEEDS).find_map(|seed| {
        let seeded = Keywords { seed, ..blank };
        let mut displacements = vec![0; slot_count.div_ceil(2)];
        let mut buckets = group_by_key(words.iter().zip(&entries).map(|((word, _), entry)| {
            let (bucket, slot) = seeded.hash(word);
            (bucket % displacements.len(), (slot % slot_count, *entry))
        }));
        buckets.arrange_by_key(|bucket| std::cmp::Reverse(bucket.1.len()));
        let mut slots = vec![[0; 5]; slot_count];
        for (bucket, members) in buckets {
            let is_free = |slots: &[[u8; 5]], slot: usize| slots[slot % slot_count] == [0; 5];
            let shift = (0..slot_count)
                .find(|shift| members.iter().all(|member| is_free(&slots, member.0 + shift)))?;
            for (slot, entry) in members {
                is_free(&slots, slot + shift).then_some(())?;
                slots[(slot + shift) % slot_count] = entry;
            }
            displacements[bucket] = shift;
        }
        Some(Tables::of(&Keywords {
            displacements: &u16s(displacements),
            slots: &slots,
            text: &text,
            neighbours: &neighbours,
            ..seeded
        }))
    })
}

/// Nothing is sure of a byte outside ASCII, which may be only a part of a character.
fn neighbours(table: &Keywords<'_>, words: &[(Vec<u8>, Arm)]) -> Vec<[u8; 2]> {
    let firsts = ByteSet::of(words.iter().filter_map(|word| word.0.first().copied()));
    let lasts = ByteSet::of(words.iter().filter_map(|word| word.0.last().copied()));
    let holds = |side, pair: [u8; 2]| pair.is_ascii() && table.holds(side, &pair, 1);
    let sides = |byte| {
        [
            firsts.iter().all(|first| holds(0, [byte, first])),
            lasts.iter().all(|last| holds(1, [last, byte])),
        ]
    };
    (0..=u8::MAX).map(|byte| sides(byte).map(u8::from)).into_vec()
}

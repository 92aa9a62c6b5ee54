//! The tables of the runtime's `ShiftOr` and `Directory`.
//!
//! A bucket tests a distance only if each of its strings has few enough grams there. So strings that are known
//! equally far go together, and a short one does not blunt the test of the long ones.

use super::candidate::{Candidate, Method, confirmed_rate, frequencies_for};
use super::cube::masked_words;
use super::frequency::Frequencies;
use super::prefixes::Prefix;
use crate::plan::tuning::{CONFIRMATION, CORRELATION, GRAM, SHIFT_OR_HIT};
use crate::support::{Arrange, IntoVec, PushAll, group_by_key, vec_of};
use crate::syntax::ByteSet;
use crate::tables::{Tables, u16s};
use fsa_runtime::__private::{Confirmations, Directory, Finder, ManyStrings, MaskedWord, ShiftOr};

/// The directory numbers them in two bytes.
pub(super) const MOST_STRINGS: usize = 60_000;
/// A gram that can be spelt in more ways would fill too many slots, and is not tested.
const MOST_SPELLINGS: usize = 128;
/// From 2 KiB to 64 KiB, which still leaves a large set's scan mostly in the first cache.
const SLOT_BITS: [u32; 2] = [8, 13];

/// A bit for each value that a byte of a set has once it is folded.
#[derive(Clone, Copy)]
pub(super) struct Folded(u32);

impl Folded {
    const ANY: Self = Self(u32::MAX);

    pub(super) fn of(set: ByteSet) -> Self {
        Self(set.iter().fold(0, |bits, byte| bits | 1 << (byte & ShiftOr::FOLD)))
    }

    /// The value, if there is just one.
    pub(super) fn only(self) -> Option<u8> {
        self.0.is_power_of_two().then_some(self.0.trailing_zeros() as u8)
    }

    fn values(self) -> impl Iterator<Item = u32> {
        let rests = std::iter::successors(Some(self.0), |bits| Some(bits & bits.checked_sub(1)?));
        rests.take_while(|&bits| bits != 0).map(u32::trailing_zeros)
    }
}

/// The gram of `string` at one of the scan's distances.
fn gram(string: &[Folded], distance: usize) -> [Folded; ShiftOr::GRAM] {
    let at = |at: usize| *string.get((distance + at).wrapping_sub(1)).unwrap_or(&Folded::ANY);
    [at(0), at(1), at(2)]
}

/// `None` if there are too many to test.
fn spellings(string: &[Folded], distance: usize) -> Option<usize> {
    let [a, b, c] = gram(string, distance);
    let count = (a.0.count_ones() * b.0.count_ones() * c.0.count_ones()) as usize;
    (count <= MOST_SPELLINGS).then_some(count)
}

/// About how often a string passes a scan of every other gram by the hash's collisions alone.
pub(super) fn collisions(string: &[Folded]) -> f64 {
    let slots = f64::from(1 << SLOT_BITS[1]);
    let mut passing = [1.0; 2];
    for distance in 0..ShiftOr::DISTANCES {
        passing[distance % 2] *= spellings(string, distance).map_or(1.0, |own| own as f64 / slots);
    }
    (passing[0] + passing[1]) / 2.0
}

/// Strings in their buckets.
pub(super) struct Buckets<'a> {
    strings: &'a [Prefix],
    folded: Vec<Vec<Folded>>,
    members: Vec<Vec<usize>>,
}

impl<'a> Buckets<'a> {
    pub(super) fn new(strings: &'a [Prefix]) -> Self {
        let fold = |string: &Prefix| vec_of(string.sets.iter().map(|&set| Folded::of(set)));
        let folded = vec_of(strings.iter().map(fold));
        let known = |string: &Vec<Folded>| {
            let single = string.iter().take_while(|set| set.only().is_some());
            single.count().clamp(1, MaskedWord::BYTES)
        };
        let mut classes = group_by_key(folded.iter().map(known).zip(0..));
        // Each spare bucket goes to the class that lets the most through. A further known byte cuts that to a third.
        let mut shares = vec![1; classes.len()];
        for _ in classes.len()..Directory::BUCKETS {
            let load = |&class: &usize| {
                let (known, members) = &classes[class];
                (members.len() - 1) / shares[class]
                    * 3_usize.pow((MaskedWord::BYTES - known) as u32)
            };
            (0..classes.len()).max_by_key(load).inspect(|&class| shares[class] += 1);
        }
        let mut members = Vec::new();
        for ((_, class), share) in classes.iter_mut().zip(shares) {
            // Strings that begin alike share their grams.
            class.arrange_by_key(|&string| vec_of(folded[string].iter().map(|set| set.0)));
            members.push_all(class.chunks(class.len().div_ceil(share)).map(<[usize]>::to_vec));
        }
        Self { strings, folded, members }
    }

    /// The runtime's `Directory`, and the strings in its order.
    pub(super) fn directory(&self) -> (Tables, Vec<usize>) {
        let first = |string: &Prefix| {
            masked_words(&string.sets).next().unwrap_or(MaskedWord { mask: 0, value: 0 })
        };
        let words = vec_of(self.strings.iter().map(first));
        let chain_bits = (words.len().max(1).ilog2() + 2).min(14);
        let (mut chains, mut masks) = (vec![Vec::new(); 1 << chain_bits], Vec::new());
        for (bucket, members) in self.members.iter().enumerate() {
            let mask = members.iter().fold(u64::MAX, |mask, &string| mask & words[string].mask);
            for &string in members {
                chains[Directory::chain(bucket, words[string].value & mask, chain_bits)]
                    .push(string);
            }
            masks.push(mask.to_le_bytes());
        }
        let ends = chains.iter().scan(0, |end, chain| {
            *end += chain.len();
            Some(*end)
        });
        let (bounds, order) = (u16s([0].into_iter().chain(ends)), chains.concat());
        let words = vec_of(order.iter().map(|&string| words[string].to_bytes()));
        let chains = Confirmations { bounds: &bounds, words: &words };
        (Tables::of(&Directory { masks: &masks, chain_bits, chains }), order)
    }

    /// The spellings of all of a bucket's grams at a distance, unless it is not tested there.
    fn load(&self, members: &[usize], distance: usize) -> Option<usize> {
        members.iter().map(|&string| spellings(&self.folded[string], distance)).sum()
    }

    /// Allows a bucket's grams at one distance, and gives the share of a text's grams that then pass.
    fn allow(
        &self,
        slots: &mut [[u8; 8]],
        (bucket, distance): (usize, usize),
        shares: &[f64],
    ) -> f64 {
        let (members, byte) = (&self.members[bucket], ShiftOr::DISTANCES - 1 - distance);
        if self.load(members, distance).is_none() {
            slots.iter_mut().for_each(|slot| slot[byte] &= !(1 << bucket));
            return 1.0;
        }
        let (slot_bits, collision, mut passing) =
            (slots.len().ilog2(), 1.0 / slots.len() as f64, 0.0);
        for &string in members {
            let [a, b, c] = gram(&self.folded[string], distance);
            for (a, b) in a.values().flat_map(|a| b.values().map(move |b| (a, b))) {
                for c in c.values() {
                    let refusals = &mut slots[ShiftOr::slot(a | b << 8 | c << 16, slot_bits)][byte];
                    if *refusals & 1 << bucket != 0 {
                        *refusals &= !(1 << bucket);
                        let share = shares[a as usize] * shares[b as usize] * shares[c as usize];
                        passing += collision + CORRELATION * share;
                    }
                }
            }
        }
        f64::min(passing, 1.0)
    }

    /// The scan of every gram or of every other, whichever is the cheaper.
    pub(super) fn candidate(&self, directory: &Tables) -> Candidate {
        let distances = || 0..ShiftOr::DISTANCES;
        let loads = self.members.iter().map(|members| {
            distances().filter_map(|distance| self.load(members, distance)).max().unwrap_or(1)
        });
        let slot_bits =
            (loads.max().unwrap_or(1).max(1).ilog2() + 5).clamp(SLOT_BITS[0], SLOT_BITS[1]);
        let (mut slots, frequencies) =
            (vec![[u8::MAX; 8]; 1 << slot_bits], frequencies_for(self.strings));
        let shares = folded_shares(&frequencies);
        let (mut by_all, mut by_half) = (0.0, 0.0);
        for bucket in 0..self.members.len() {
            let mut passing = [1.0; 2];
            for distance in distances() {
                passing[distance % 2] *= self.allow(&mut slots, (bucket, distance), &shares);
            }
            let [least, most] = [f64::min, f64::max].map(|pick| pick(passing[0], passing[1]));
            // The two halves read the same bytes, so the second tells less than the first.
            (by_all, by_half) = (by_all + least * most.sqrt(), by_half + (least + most) / 2.0);
        }
        let [of_all, of_half] = [GRAM + CONFIRMATION * by_all, GRAM / 2.0 + CONFIRMATION * by_half];
        let rate: f64 =
            self.strings.iter().map(|own| confirmed_rate(&own.sets, &frequencies)).sum();
        let scan = ShiftOr { slot_bits, slots: &slots, skips_grams: of_half < of_all };
        Candidate {
            method: Method::ShiftOr,
            tables: Tables::of(&Finder::Many(ManyStrings { scan, directory: directory.view() })),
            cost: of_all.min(of_half) + SHIFT_OR_HIT * rate.min(1.0),
            rate,
        }
    }
}

/// The share of a text's bytes that fold to each value.
fn folded_shares(frequencies: &Frequencies) -> Vec<f64> {
    let bytes =
        |value| ByteSet::of((0..=u8::MAX).filter(move |byte| byte & ShiftOr::FOLD == value));
    (0..=ShiftOr::FOLD).map(|value| frequencies.of(bytes(value))).into_vec()
}

pub(super) fn candidate(prefixes: &[Prefix]) -> Option<Candidate> {
    let fits = prefixes.len() <= MOST_STRINGS && prefixes.iter().all(|own| own.sets.len() > 1);
    let buckets = (fits && prefixes.len() > 1).then(|| Buckets::new(prefixes))?;
    Some(buckets.candidate(&buckets.directory().0))
}

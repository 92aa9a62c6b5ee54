//! Seeded patterns and inputs. The build script uses this too.

use crate::question::Question;
use fsa_compiler::Input;
use fsa_compiler::{Mode, Ties};

const ATOMS: &[&str] = &[
    "a", "a", "b", "b", "c", "ab", "abc", "cab", " ", "[ab]", "[^a]", "[a-c]", ".", r"\n",
    "(?s:.)", "(?i:ab)", "é", "", "[0-9]", r"[^ \n]",
];
const ASSERTIONS: &[&str] = &[
    "^",
    "$",
    "(?m:^)",
    "(?m:$)",
    "(?Rm:^)",
    "(?Rm:$)",
    r"\b",
    r"\B",
    r"\<",
    r"\>",
    r"\b{start-half}",
    r"\b{end-half}",
    r"(?-u:\b)",
];
const TEXT_ATOMS: &[&str] = &[r"\w", r"\W", r"\s", "[aé€]", "(?i:é)", "𝄞", "[α-ω]"];
const BYTE_ATOMS: &[&str] =
    &[r"\w", r"\xFF", r"[\x80-\xFF]", "(?u:.)", "(?u:[^a])", r"(?u:\pL)", r"\xC3"];
const REPEATS: &[&str] = &[
    "*", "*", "+", "+", "?", "*?", "+?", "??", "{2}", "{0,2}", "{1,3}", "{2,}", "{1,3}?", "{2,5}",
];
const PIECES: &[&str] =
    &["a", "a", "a", "b", "b", "c", "ab", "abc", " ", "\n", "\r", "A", "7", "é", "€", "𝄞", "β"];

/// `FSA_ROUNDS` multiplies their number.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("FSA_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub fn pattern(&mut self, input: Input, size: usize) -> String {
        if size <= 1 {
            let wide = if input == Input::Text { TEXT_ATOMS } else { BYTE_ATOMS };
            let kind = self.pick(&[ATOMS, ATOMS, ATOMS, ATOMS, ATOMS, ATOMS, ASSERTIONS, wide]);
            return self.pick(kind).to_owned();
        }
        let left = 1 + self.below(size - 1);
        match self.below(10) {
            0..4 => self.pattern(input, left) + &self.pattern(input, size - left),
            4..6 => {
                format!("(?:{}|{})", self.pattern(input, left), self.pattern(input, size - left))
            }
            6..9 => format!("(?:{}){}", self.pattern(input, size - 1), self.pick(REPEATS)),
            _ => format!("({})", self.pattern(input, size - 1)),
        }
    }

    pub fn question(&mut self) -> Question {
        let input = self.pick(&[Input::Text, Input::Bytes]);
        let mode = self.pick(&[
            Mode::Whole,
            Mode::Whole,
            Mode::Prefix,
            Mode::Search,
            Mode::Search,
            Mode::Search,
            Mode::Lex,
        ]);
        let ties = if matches!(mode, Mode::Prefix | Mode::Search) {
            self.pick(&[Ties::First, Ties::First, Ties::Longest])
        } else {
            Ties::First
        };
        let count = if mode == Mode::Lex { 1 + self.below(4) } else { self.pick(&[1, 1, 1, 2, 3]) };
        let pattern = |_| {
            let size = 1 + self.below(12 / count + 2);
            let pattern = self.pattern(input, size);
            let token_head = if mode == Mode::Lex {
                self.pick(&["a", "b", "[ab]", ".", "abc", "(?u:[a-cé]+)"])
            } else {
                ""
            };
            let pattern = format!("{token_head}{pattern}");
            if self.below(4) == 0 { format!("({pattern})") } else { pattern }
        };
        Question { patterns: (0..count).map(pattern).collect(), input, mode, ties }
    }

    /// A question whose arms may have trailing context.
    pub fn guarded_question(&mut self) -> Question {
        const CONTEXTS: &[&str] = &[
            "a", "b", "[ab]", "ab|c", "a{1,3}c", r"\b", "$", "b?", "(?u:é)", r"[^a]\b", "(?m:^)a",
            " |$",
        ];
        let mut question = self.question();
        if question.mode == Mode::Whole {
            question.mode = Mode::Search;
        }
        for pattern in &mut question.patterns {
            if self.below(3) > 0 {
                *pattern += &format!("(?{}{})", self.pick(&['=', '!']), self.pick(CONTEXTS));
            }
        }
        question
    }

    /// A pattern with looks and atomic groups anywhere. Its groups stand outside the looks, if it `may_capture`.
    pub fn looking_pattern(&mut self, input: Input, size: usize, may_capture: bool) -> String {
        const PLAIN: &[&str] =
            &["a", "a", "b", "b", "c", "ab", "[ab]", "[^a]", ".", " ", "[ab]*", ".*", "a+"];
        if size <= 1 {
            return if self.below(4) == 0 {
                self.pattern(input, 1)
            } else {
                self.pick(PLAIN).to_owned()
            };
        }
        let (left, kind) = (1 + self.below(size - 1), self.below(16));
        let (opening, repeat) = (self.pick(&["(?=", "(?!", "(?<=", "(?<!"]), self.pick(REPEATS));
        let mut part =
            |size, is_outside: bool| self.looking_pattern(input, size, may_capture && is_outside);
        match kind {
            0..3 => part(left, true) + &part(size - left, true),
            3..5 => format!("(?:{}|{})", part(left, true), part(size - left, true)),
            5..7 => format!("(?:{}){repeat}", part(size - 1, true)),
            7..10 => format!("{opening}{}){}", part(left, false), part(size - left, true)),
            10..13 => format!("{}{opening}{})", part(left, true), part(size - left, false)),
            15 if may_capture => format!("({})", part(size - 1, true)),
            _ => format!("(?>{})", part(size - 1, true)),
        }
    }

    pub fn looking_question(&mut self) -> Question {
        let mut question = self.question();
        let head = if question.mode == Mode::Lex { "[a-c]" } else { "" };
        for index in 0..question.patterns.len() {
            let size = 2 + self.below(8 / question.patterns.len() + 1);
            let [one, other] =
                [size, 1].map(|size| self.looking_pattern(question.input, size, true));
            let (first, second) = if self.below(2) == 0 { (one, other) } else { (other, one) };
            question.patterns[index] = format!("({first}){head}{second}");
        }
        question
    }

    /// The question of a matcher that goes through the macro.
    pub fn expanded_question(&mut self) -> Question {
        match self.0 % 10 {
            4 => self.guarded_question(),
            7 | 9 => self.looking_question(),
            _ => self.question(),
        }
    }

    /// Mostly short, from a few pieces, so that whole matches are common. Some have long runs.
    pub fn haystack(&mut self, input: Input) -> Vec<u8> {
        let palette = Vec::from_iter((0..1 + self.below(5)).map(|_| {
            if input == Input::Bytes && self.below(8) == 0 {
                self.pick(&[b"\xFF", b"\xC3", b"\xA9"])
            } else {
                self.pick(PIECES).as_bytes()
            }
        }));
        let (count, longest_run) =
            self.pick(&[(3, 1), (5, 1), (5, 1), (8, 1), (8, 2), (20, 1), (70, 1), (5, 60)]);
        (0..self.below(count + 1))
            .flat_map(|_| self.pick(&palette).repeat(1 + self.below(longest_run)))
            .collect()
    }
}

/// Every string of up to `length` of `symbols`.
pub fn all_strings(symbols: &[&str], length: usize) -> Vec<String> {
    let longer = |strings: &Vec<String>| {
        Some(
            strings
                .iter()
                .flat_map(|string| symbols.iter().map(move |symbol| format!("{string}{symbol}")))
                .collect(),
        )
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(length + 1).flatten().collect()
}

//! A pattern for each kernel, with a way to make inputs that reach it. The fuzzer uses these too.

use crate::random::Random;

pub struct Shape {
    pub pattern: &'static str,
    head: &'static str,
    pieces: &'static [&'static str],
    tail: &'static str,
}

impl Shape {
    const fn new(
        pattern: &'static str,
        head: &'static str,
        pieces: &'static [&'static str],
        tail: &'static str,
    ) -> Self {
        Self { pattern, head, pieces, tail }
    }

    /// The head, at least `length` bytes of pieces, and the tail.
    pub fn input(&self, length: usize, random: &mut Random) -> Vec<u8> {
        let mut input = self.head.as_bytes().to_vec();
        while input.len() < self.head.len() + length {
            input.extend(random.pick(self.pieces).bytes());
        }
        [&input, self.tail.as_bytes()].concat()
    }
}

const PROSE: &[&str] = &[
    "the ",
    "a",
    " ",
    "e",
    "n",
    "S",
    "Sherlock",
    "Holmes",
    " Holmes",
    "ing",
    "WATSON",
    "\n",
    "42",
    "-",
    "@",
    ".",
    "é",
    "Irene Adler",
    "x",
];

pub const WHOLE_SHAPES: &[Shape] = &[
    // Runs of one byte, one range, several ranges, and too many ranges.
    Shape::new("(0|11)101*", "010", &["1"], ""),
    Shape::new("\"[^\"]*\"", "\"", &["a", "é", " "], "\""),
    Shape::new(
        r"[a-zA-Z0-9_.+-]+@[a-zA-Z0-9-]+\.[a-zA-Z0-9.-]+",
        "",
        &["a", "Z", "7", "."],
        "@example.org",
    ),
    Shape::new("[acegikmoq]+[0-9]{12}", "", &["a", "k", "q"], "123456789012"),
    Shape::new(r"x[\x00-\x20\x7B-\xFF]*", "x", &[" ", "é", "\0", "{"], ""),
    Shape::new("id[0-9]+", "id", &["0", "5", "9"], ""),
    // Shuffles of eight steps, four and two.
    Shape::new("([a-m][0-9]{2}|[0-9][a-m])*", "", &["a00", "7m", "c42"], ""),
    Shape::new("(ab|ca|bbc)*", "", &["ab", "ca", "bbc"], ""),
    Shape::new("(0|1(01*0)*1)+", "", &["0", "11", "1001", "10101"], ""),
    Shape::new("(ab|cd|e[f-h]i|[0-9])*", "", &["ab", "cd", "egi", "7"], ""),
    // Lanes, with guesses that come right and that never do.
    Shape::new(
        r"([0-9A-F]{4,6};[^;\n]+;[A-Z][a-z];[0-9]{1,3};(yes|no)\n)+",
        "",
        &["0041;A;Lu;0;no\n", "1F600;FACE;So;230;yes\n"],
        "",
    ),
    Shape::new("([ab]{19})*", "", &["abababababababababa", "bbbbbbbbbbbbbbbbbbb"], ""),
    // Fixed and bounded lengths.
    Shape::new("abcdefghijklmnopq[0-9]{111}", "abcdefghijklmnopq", &["0", "9"], ""),
    Shape::new(
        "[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12}",
        "01234567-89ab-cdef-0123-",
        &["0", "f"],
        "",
    ),
    Shape::new("[0-9]{4}-[0-9]{2}-[0-9]{2}", "2026-12-", &["0", "9"], ""),
    Shape::new(
        r"((25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])\.){3}[0-9]{1,3}",
        "10.0.255.",
        &["1", "2"],
        "",
    ),
    Shape::new("[a-z]{0,9}", "", &["a", "z"], ""),
];

pub const SEARCH_SHAPES: &[Shape] = &[
    Shape::new("S", "", PROSE, ""),
    Shape::new("Sherlock Holmes", "", PROSE, ""),
    Shape::new("(?i)watson", "", PROSE, ""),
    Shape::new("Sherlock Holmes|WATSON|Irene Adler|Moriarty", "", PROSE, ""),
    Shape::new("42|ing|[@.]", "", PROSE, ""),
    Shape::new("[a-zA-Z]+ing", "", PROSE, ""),
    Shape::new(r"\w+@\w+\.", "", PROSE, "@b."),
    Shape::new(r"\b[0-9A-Za-z_]+\b", "", PROSE, ""),
    Shape::new(r"\b[0-9A-Za-z_]{12,}\b", "", PROSE, ""),
    Shape::new("[A-Za-z]{8,13}", "", PROSE, ""),
    Shape::new(r"(?u)\pL{8,13}", "", &["é", "я", "a", "ж", " ", "€", "𝐀"], ""),
    Shape::new("[ab]{70}", "", &["abababababababab", "bbbbbbbbbbbbbbbbbbbbbbb", "a", " "], ""),
    Shape::new("[cgt]gggtaaa|tttaccc[acg]", "", &["a", "c", "g", "t", "gggtaaa", "tttacc"], ""),
];

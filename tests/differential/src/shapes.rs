//! A pattern for each kernel, with a way to make inputs that reach it. The fuzzer uses these too.

use crate::question::{Detail, Question};
use crate::random::Random;
use fsa_compiler::Input;
use fsa_compiler::{Mode, Ties};

type Pieces = &'static [&'static str];

pub struct Shape {
    pub pattern: &'static str,
    pub mode: Mode,
    /// Kernels that must run, by the names that they report.
    pub kernels: Pieces,
    /// A longer input would only be slow.
    pub longest: usize,
    head: &'static str,
    pieces: Pieces,
    tail: &'static str,
}

impl Shape {
    const fn whole(
        pattern: &'static str,
        head: &'static str,
        pieces: Pieces,
        tail: &'static str,
    ) -> Self {
        Self { pattern, mode: Mode::Whole, kernels: &[], longest: usize::MAX, head, pieces, tail }
    }

    const fn search(
        pattern: &'static str,
        head: &'static str,
        pieces: Pieces,
        tail: &'static str,
    ) -> Self {
        Self { mode: Mode::Search, longest: 10_000, ..Self::whole(pattern, head, pieces, tail) }
    }

    const fn lexer(pattern: &'static str, pieces: Pieces) -> Self {
        Self { mode: Mode::Lex, longest: 400, ..Self::whole(pattern, "\"a b\"", pieces, "\"") }
    }

    const fn runs(self, kernels: Pieces) -> Self {
        Self { kernels, ..self }
    }

    const fn longest(self, longest: usize) -> Self {
        Self { longest, ..self }
    }

    pub fn question(&self) -> Question {
        Question {
            patterns: vec![self.pattern.to_owned()],
            input: Input::Bytes,
            mode: self.mode,
            ties: Ties::First,
        }
    }

    /// The signatures that are planned differently.
    pub fn details(&self) -> &'static [Detail] {
        let has_groups = self.pattern.contains("([") && self.longest <= 10_000;
        match (self.mode, has_groups) {
            (Mode::Whole, false) => &[Detail::Exists, Detail::FirstSpan, Detail::ConstFirstSpan],
            (Mode::Whole, true) => &[Detail::Exists, Detail::Groups],
            (Mode::Lex, _) => &[Detail::Spans],
            (_, false) => &[Detail::Exists, Detail::Spans],
            (_, true) => &[Detail::ConstExists, Detail::FirstSpan, Detail::Groups],
        }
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

/// Often further apart than the first blocks of a look.
const SPARSE: &[&str] = &[
    "Z",
    "é",
    "a line of plain words that holds no capital and no accent, and that goes on for long enough",
    "and another such line, so that three or four in a row leave a search with nothing to find",
    "and one more, since the pieces are drawn evenly and the two short ones must be the fewer",
];

pub const SHAPES: &[Shape] = &[
    // Runs of one byte, one range, several ranges, and too many ranges.
    Shape::whole("(0|11)101*", "010", &["1"], "").runs(&["long run", "markers"]),
    Shape::whole("\"[^\"]*\"", "\"", &["a", "é", " "], "\"").runs(&["long run"]),
    Shape::whole(
        r"[a-zA-Z0-9_.+-]+@[a-zA-Z0-9-]+\.[a-zA-Z0-9.-]+",
        "",
        &["a", "Z", "7", "."],
        "@example.org",
    ),
    Shape::whole("[acegikmoq]+[0-9]{12}", "", &["a", "k", "q"], "123456789012")
        .runs(&["long run", "short run"]),
    Shape::whole(r#""([^"\\\n]|\\.)*""#, "\"", &["a long stretch of text", "é", " ", "\\n"], "\"")
        .runs(&["long run"]),
    Shape::whole(r"[a-cx\xA9\xC3]*", "", &["a", "é", "x"], "").runs(&["long run"]),
    // An ASCII set with full entries in its nibble table, which cannot mark the bytes above ASCII.
    Shape::whole(r"[\x00-\x09\x0B-\x7F]*", "", &["a", "\0", "?"], "").runs(&["long run"]),
    Shape::whole(r"x[\x00-\x20\x7B-\xFF]*", "x", &[" ", "é", "\0", "{"], ""),
    Shape::whole("id[0-9]+", "id", &["0", "5", "9"], ""),
    // Shuffles of eight steps, four and two.
    Shape::whole("([a-m][0-9]{2}|[0-9][a-m])*", "", &["a00", "7m", "c42"], "").runs(&["shuffle"]),
    Shape::whole("(ab|ca|bbc)*", "", &["ab", "ca", "bbc"], "").runs(&["shuffle"]),
    Shape::whole("(0|1(01*0)*1)+", "", &["0", "11", "1001", "10101"], "").runs(&["shuffle"]),
    Shape::whole("(ab|cd|e[f-h]i|[0-9])*", "", &["ab", "cd", "egi", "7"], "").runs(&["shuffle"]),
    // Lanes, by bytes and by pairs, with guesses that come right and that never do.
    Shape::whole(
        r"([0-9A-F]{4,6};[^;\n]+;[A-Z][a-z];[0-9]{1,3};(yes|no|maybe|doubt)\n)+",
        "",
        &["0041;A;Lu;0;no\n", "1F600;FACE;So;230;yes\n"],
        "",
    )
    .runs(&["lanes"]),
    Shape::whole("(abcdefghijklmnopq|b{18})*", "", &["bbbbbbbbbbbbbbbbbb"], "").runs(&["lanes"]),
    Shape::whole(
        r"([0-9A-F]{4,6};[^;\n]+;[A-Z][a-z];[0-9]{1,3};[YN]\n)+",
        "",
        &["0041;é;Lu;0;N\n", "1F600;FACE;So;230;Y\n"],
        "",
    )
    .runs(&["paired lanes"]),
    Shape::whole("([ab]{18}[bc])*", "", &["abababababababababb", "bbbbbbbbbbbbbbbbbbb"], "")
        .runs(&["paired lanes"]),
    // The most classes that a table of pairs has room for.
    Shape::whole("(abcdefghijklmn{4})*", "", &["abcdefghijklmnnnn"], "").runs(&["paired lanes"]),
    // Runs that go round a cycle of states.
    Shape::whole("([0-9a-f]{2})*", "", &["00", "7f"], "").runs(&["long run"]),
    Shape::whole(
        "([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?",
        "",
        &["Zm9v", "+/8a"],
        "YQ==",
    )
    .runs(&["long run"]),
    // Fixed and bounded lengths.
    Shape::whole("abcdefghijklmnopq[0-9]{111}", "abcdefghijklmnopq", &["0", "9"], "")
        .runs(&["fixed length"]),
    Shape::whole(
        "[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12}",
        "01234567-89ab-cdef-0123-",
        &["0", "f"],
        "",
    )
    .runs(&["fixed length"]),
    Shape::whole(
        "[0-9a-f]{2}((:[0-9a-f]{2}){5}|(-[0-9a-f]{2}){5,6})",
        "0f-a0-",
        &["1b-", "1b-", "c2:"],
        "ff",
    )
    .runs(&["fixed length"]),
    Shape::whole("[0-9]{4}-[0-9]{2}-[0-9]{2}", "2026-12-", &["0", "9"], ""),
    Shape::whole(
        r"((25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])\.){3}[0-9]{1,3}",
        "10.0.255.",
        &["1", "2"],
        "",
    ),
    Shape::whole("[a-z]{0,9}", "", &["a", "z"], ""),
    // Too many states for a byte, and for any DFA.
    Shape::whole("[ab]{290}c*", "", &["a", "b"], "").longest(400),
    Shape::whole("([01]*)1[01]{12}", "", &["0", "1"], "").longest(400),
    // For size: an iteration by a sparse DFA, and groups that see the text around them.
    Shape::search("Sher([a-z]+)", "", PROSE, ""),
    Shape::search(r"\b([a-z]+)ing\b", "", PROSE, ""),
    Shape::search("S", "", PROSE, "").runs(&["string"]),
    Shape::search("Z", "", SPARSE, "").runs(&["string"]),
    Shape::search("[Z#]", "", SPARSE, "").runs(&["Teddy"]),
    Shape::search(r"[Z\xA9]", "", SPARSE, "").runs(&["Teddy"]),
    Shape::search("[0-9@][0-9-][ -/A-Z]", "", PROSE, "").runs(&["Teddy"]),
    Shape::search("Sherlock Holmes", "", PROSE, "").runs(&["string"]),
    Shape::search("(?i)watson", "", PROSE, ""),
    Shape::search("Sherlock Holmes|WATSON|Irene Adler|Moriarty", "", PROSE, "").runs(&["Teddy"]),
    Shape::search("42|ing|[@.]", "", PROSE, ""),
    Shape::search("[a-zA-Z]+ing", "", PROSE, ""),
    Shape::search(r"\w+@\w+\.", "", PROSE, "@b."),
    Shape::search("[a-z ,]+Z", "", SPARSE, "").runs(&["run backwards"]),
    Shape::search(r"\b[0-9A-Za-z_]+\b", "", PROSE, ""),
    Shape::search(r"\b[0-9A-Za-z_]{12,}\b", "", PROSE, ""),
    Shape::search("[A-Za-z]{8,13}", "", PROSE, "").runs(&["class run"]),
    Shape::search(r"(?u)\pL{8,13}", "", &["é", "я", "a", "ж", " ", "€", "𝐀"], "")
        .runs(&["class run"]),
    Shape::search("[ab]{70}", "", &["abababababababab", "bbbbbbbbbbbbbbbbbbbbbbb", "a", " "], "")
        .runs(&["class run"]),
    Shape::search("([a-zA-Z]+)ing", "", PROSE, ""),
    Shape::search("([a-z]+)([e-t]+) ", "", PROSE, "").longest(400),
    Shape::search("[cgt]gggtaaa|tttaccc[acg]", "", &["a", "c", "g", "t", "gggtaaa", "tttacc"], "")
        .runs(&["thorough probes"]),
    // A literal whose rarest bytes are common here, and more words than the buckets can tell apart.
    Shape::search("zqzqzqzqzqe", "", &["zqzqzqzqzqzqzqzqzqzqzqzqzqzqzqzq", "zqzqzq", "e"], "")
        .runs(&["new probes"]),
    Shape::search(
        "(?:Sherl|Holme|WATSO|Irene|Moria|Lestr|Hudso|Mycro|Baske|Morst|Gregs|Wiggi)[a-f0-9][k-s][k-s]?|Sherlock",
        "",
        PROSE,
        "",
    ),
    Shape::search("(?m)^S.*$", "", PROSE, "").runs(&["short run"]),
    Shape::search("Sher[a-z]+(?! H)", "", PROSE, ""),
    Shape::search("(?<![a-z])([A-Z])(?=[a-z]* )(.)", "", PROSE, "").longest(100),
    // A lexer's masks, with strings.
    Shape::lexer(r#"[a-zA-Z_][a-z0-9]*|[0-9]+| +|"[^"\n]*"|[-.@]"#, PROSE).runs(&["segments"]),
    // From the end; and attempts.
    Shape::search("[a-z]+ ?$", "", PROSE, ""),
    Shape::search("S.{0,40}[a-z]{3}.{9}@", "", PROSE, "").longest(1000),
    Shape::search("([A-Z]).{0,30}(e.{12})(.{1,20})@", "", PROSE, "").longest(1000),
    // Attempts take exponential time, and the groups have no tagged DFA.
    Shape::search("(?:([ab]+)a?)+c|([ab]*)a[ab]{12}", "", &["a", "b"], "")
        .runs(&["rest", "fallback for groups"])
        .longest(300),
];

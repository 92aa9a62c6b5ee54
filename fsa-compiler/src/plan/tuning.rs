//! The measured constants by which the planner chooses. Those of a running search are the runtime's.
//!
//! Cycles are those of a Zen 5. Each constant names the section of the benchmarks that set it, unless that is `real`.

use super::Way;
use super::cost::Cost;
use crate::tables::Pace;

// How a request weighs a cost.

/// Bytes in the usual input of a function.
pub(super) const LINE: f64 = 60.0;
/// Bytes in the usual input of an iterator or a cursor.
pub(super) const TEXT: f64 = 2_000.0;
/// Matches for each byte of such a line, and of such a text. No prefilter can spare an engine those.
pub(super) const MATCHES: [f64; 2] = [0.004, 0.001];
/// Bytes in a usual match.
pub(super) const MATCH: f64 = 12.0;
/// Cycles on a usual input that a byte of tables or code must save. At this price, 64 KiB of tables must save
/// about a third of a DFA's time on a line.
pub(super) const BYTE_PRICE: f64 = 0.002;
/// The prices that are tried in turn while a plan is larger than `max_bytes`.
pub(super) const HIGHER_BYTE_PRICES: [f64; 3] = [0.05, 1.0, 1e6];

/// Cycles that a way saves on each byte where it applies, and the bytes that it usually adds (`switches`).
pub(super) fn usual_gain(way: Way) -> (f64, usize) {
    use Way::*;
    match way {
        FromEnd | AsWhole | LengthTest | Memos | FixedLength | Keywords | Inclusions | Sparse => {
            (1.0, 0)
        }
        Prefilter | Teddy | ClassRun | Markers => (5.0, 200),
        Attempts | Code | Shuffles | Lanes | Copier => (3.0, 1_000),
        BranchFactors | SecondFactor | VectorRuns | Cycles | PlainTokens => (0.5, 1_000),
        Shifts | Pairs | PairedLanes | ShiftOr | RuleFilters | Branches => (1.0, 4_000),
    }
}

// The plain engines.

/// A DFA's table, whose every step waits for a load.
pub(super) const DFA: Cost = Cost { per_byte: 6.0, per_call: 15.0, bytes: 400 };
/// Cycles for each byte that such a DFA takes to ask its looks (`pasted`).
pub(super) const TESTS: f64 = 14.0;
/// The part of that time which the same DFA takes as code (`lexers`).
pub(super) const CODE_SHARE: f64 = 0.05;
/// A second pass over a match, for its start or its groups.
pub(super) const SECOND_PASS: Cost = Cost { per_byte: 2.0, per_call: 40.0, bytes: 400 };
/// Cycles for each byte in the bit-parallel NFA: in all, and for each of its words and its jumps (`nfa`).
pub(super) const NFA_STEP: [f64; 3] = [12.0, 2.0, 5.0];
/// Bytes of table for each NFA state of a list of words, to tell what its DFA would take without building it.
pub(super) const DFA_BYTES_PER_STATE: usize = 40;
/// NFA states from which determinizing takes a tenth of a second, so that an estimate is asked first (`build`).
pub(super) const SLOW_TO_DETERMINIZE: usize = 6_000;
/// States in a chain from which its inclusions are stored. Scans meet sooner than that by themselves.
pub(super) const LONG_CHAIN: usize = 16;

// Small matchers, by the firmware's `footprint`.

/// Bytes of the sparse DFA's loop, and of the loop over rows.
pub(super) const SPARSE_LOOP: usize = 560;
pub(super) const ROWS_LOOP: usize = 310;
/// Bytes of generated code for a state, and for each range that it tests.
pub(super) const CODE_BYTES: [usize; 2] = [10, 8];
/// Statements. Up to this many, a stream's sparse DFA is about as small in code as in a string with its loop.
pub(super) const SMALL_LISTING: usize = 400;
/// Bytes. A longer sparse DFA has too many blocks for code, which spares listing them.
pub(super) const LONGEST_LISTED: usize = 8_192;
/// Failing attempts that may overlap, each of which reads a byte again. With more, a searching DFA is quicker.
pub(super) const MOST_OVERLAPPING: usize = 6;

// The slowest step of a stream, in instructions of a Cortex-M0.

/// A step of a DFA in rows, and what any other engine takes around its own work.
pub(super) const STEP: usize = 70;
/// The parts of a step through a sparse DFA, as a string and as code.
pub(super) const INTERPRETED: Pace = Pace { dispatch: 14, test: 11, edit: 22, copy: 0 };
pub(super) const COMPILED: Pace = Pace { dispatch: 1, test: 3, edit: 6, copy: 0 };
/// For each start that a searching stream follows, and each record of a frame.
pub(super) const THREAD: usize = 30;
/// For each word of the bit-parallel NFA, and as much again for each of its jumps.
pub(super) const BIT_WORD: usize = 90;
/// For each time that the PikeVM looks at a move.
pub(super) const NFA_MOVE: usize = 70;
/// For each byte of a record that is copied, or of a ring that is turned.
pub(super) const MOVED_BYTE: usize = 10;

// Attempts.

/// Cycles for an attempt that fails, as code and as bytecode.
pub(super) const ATTEMPT: [f64; 2] = [12.0, 50.0];
/// Cycles for each byte at which no attempt is made, where no prefilter skips it.
pub(super) const PASSED_BYTE: f64 = 1.5;
/// Bytes of machine code for an instruction.
pub(super) const INSTRUCTION_BYTES: usize = 80;
/// Instructions. More, as code, take the compiler over a third of a second, and nest too deeply for it (`build`).
pub(super) const MOST_INSTRUCTIONS_AS_CODE: usize = 200;
/// Steps. An attempt with this bound, made at every offset, takes about as long as the NFA engine (`gaps`).
pub(super) const BOUNDED_ATTEMPT: usize = 48;
/// The same for a list of thousands of words, on which the NFA engine takes hundreds of steps a byte (`rebar`).
pub(super) const BOUNDED_LIST_ATTEMPT: usize = 2_000;
/// Cycles for each byte. Attempts that take more often rest, so the plain engine gets a loop of its own.
pub(super) const DENSE_ATTEMPTS: f64 = 1.0;
/// What a cycle that the runtime counts in bytecode really takes, as code and as bytecode.
pub(super) const COUNTED_CYCLE: [f64; 2] = [0.8, 2.0];
/// The planner makes attempts on this text to tell how long they take. It has some prose, a log and some code.
pub(super) const USUAL_TEXT: &[u8] =
    b"When the rain stopped, Maria walked down to the harbour and counted 14 boats.
2031-07-19 08:42:05 INFO request id=7f3a91 from 10.2.44.8 took 315 ms, path=/api/v2/items
    if (count > 0 && !done) { total += items[i].price; } // keep the \"old\" value
It was not the first time that they had asked, and nobody could say what it meant.
";
/// The part of the text that the plain engine is taken to read when it stands behind attempts.
pub(super) const RESTING_SHARE: f64 = 0.1;
/// Bytes. Vectors take the runs of a set, such as `.` or `[^"]`, if they are expected to be this long.
pub(super) const VECTOR_RUN: f64 = 12.0;
/// Symbols. A repeat with a smaller count is quicker without them.
pub(super) const VECTOR_COUNT: usize = 16;

// Rule sets (`rules`).

/// Rules. Fewer are as quick by a prefilter each as by one scan.
pub(super) const FEWEST_SCANNED: usize = 4;
/// Rules. The calls of this many matchers take as long on a line as one DFA that reads all of it.
pub(super) const FEWEST_SHARING: usize = 8;
/// Hits for each byte. A rule with commoner literals would be marked on most lines, and slow the scan for the others.
pub(super) const COMMONEST_LITERAL: f64 = 0.01;
/// Hits for each byte that any literal adds, by making its bucket fuller.
pub(super) const LITERAL: f64 = 1e-6;
/// Bytes. A rule whose matches can be longer is not tried around a hit, which would cost as much as a short file.
pub(super) const FURTHEST_REACH: usize = 1_500;
/// Rules. Twice this many as code are about as large as the driver that the others share.
pub(super) const RULES_AS_CODE: usize = 12;
/// Cycles for each byte. A search that takes more has no DFA, and is quicker with its branches as a set.
pub(super) const SLOW_PIPELINE: f64 = 10.0;
/// Cycles that such a set takes for each branch at each match, where matches are close together (`pretokenizer`).
pub(super) const BRANCH_AT_A_MATCH: f64 = 30.0;
/// Cycles for each byte of an input that the one engine may take on its head: about a tenth of a set's time.
pub(super) const HEAD: f64 = 0.25;
/// Fewer branches leave one engine quick enough, and more take too long to plan (`rule-costs`).
pub(super) const BRANCHES: std::ops::RangeInclusive<usize> = 8..=2_000;

// Generated code, in states of the automaton (`build`).

/// A lexer of this many takes about half a second of a debug build.
pub(super) const TOKEN_CODE_STATES: usize = 600;
/// Code with registers takes about twice as long to compile.
pub(super) const GROUP_CODE_STATES: usize = 300;
/// All the arms of a matcher may have as much of it as this many. With 28, a debug build took 17 GB.
pub(super) const GROUP_CODE_ARMS: usize = 2;
/// A whole input has other kernels, which beat longer code (`whole`).
pub(super) const WHOLE_CODE_STATES: usize = 128;
/// Bytes. A larger tagged DFA leaves the first cache, and the backtracker is quicker (`captures`).
pub(super) const LARGEST_TAGGED_DFA: usize = 32 * 1024;

// A whole input (`whole` and `everyday`).

/// Bytes. Up to this length a mispredicted branch costs more than all the steps.
pub(super) const TINY_INPUT: usize = 16;
/// Cells. A larger table of pairs of bytes leaves the first cache.
pub(super) const PAIR_CELLS: usize = 4096;
/// Bytes. An automaton refuses a shorter input as quickly as a test of its length does.
pub(super) const SHORTEST_TESTED: usize = 4;

// Prefilters, in cycles for each byte of text in the second cache.

/// The vector loop itself, and each comparison or shuffle in it.
pub(super) const PROBE_LOOP: f64 = 0.03;
pub(super) const COMPARISON: f64 = 0.012;
pub(super) const SHUFFLE: f64 = 0.025;
/// Shift-Or, where it reads every gram (`rules`).
pub(super) const GRAM: f64 = 2.0;
pub(super) const CLASS_RUN: f64 = 0.25;
/// Cycles for an offset that passes the probes: a mispredicted branch and a comparison.
pub(super) const CONFIRMATION: f64 = 30.0;
/// Cycles for Shift-Or to look a hit up, and to start again after it (`rebar`).
pub(super) const SHIFT_OR_HIT: f64 = 150.0;
/// Cycles to leave the vector loop at a candidate and to verify it.
pub(super) const CANDIDATE: f64 = 40.0;
/// Cycles to walk back over one part of a lead, and for each of its bytes, which are then read again.
pub(super) const LEAD_PART: f64 = 15.0;
pub(super) const LEAD_BYTE: f64 = 2.0;
/// A prefilter so cheap that no others are tried.
pub(super) const GOOD_ENOUGH: f64 = 0.5;
/// Bytes. A part that can take more is a gap: what is on one side says little of the other.
pub(super) const GAP: usize = 12;
/// How much more often the bytes of one word go together than their frequencies say, and neighbours beyond that.
pub(super) const CORRELATION: f64 = 2.5;
pub(super) const NEIGHBOUR_PENALTY: f64 = 1.5;
/// How often a member of a class, such as a digit, is followed by another.
pub(super) const SAME_CLASS: f64 = 0.55;
/// The share of the text up to which a byte is looked for with no second probe.
pub(super) const ALONE: f64 = 0.004;
/// Bytes. A further probe would leave too few whole vectors in a line.
pub(super) const FURTHEST_PROBE: usize = 24;
/// Strings. Teddy's buckets pass nearly everything with more (`rebar`).
pub(super) const MOST_BUCKETED: usize = 64;

/// Shapes of a fixed length. Each takes 2 ns by vectors, where any other way takes 10 or more for so long an input.
pub(super) const FIXED_PATHS: usize = 4;

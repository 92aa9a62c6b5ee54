//! The measured constants of a search at run time. Those that choose among engines are the planner's.
//!
//! Cycles are those of a Zen 5, on the benchmarks' section `real` unless another is named.

/// Cycles, to leave the prefilter's loop at a candidate and to come back.
pub(crate) const CANDIDATE: usize = 24;
/// Cycles, for a path of the backtracker that fails. Its branch is seldom predicted.
pub(crate) const FAILURE: usize = 12;
/// Cycles, to leave the loop of a run.
pub(crate) const RUN_END: usize = 6;
/// Cycles, for one turn of a loop whose body is more than a set.
pub(crate) const TURN: usize = 4;
/// Bytes that a vector passes over in the time of one step without it.
pub(crate) const BYTES_PER_VECTOR_STEP: usize = 16;

/// Bytes of the plain engine's time that a budget starts with. With fewer, ordinary matches on a line run out.
pub(crate) const ALLOWANCE: usize = 512;
/// Bytes of its time that the plain engine takes to start and to report a match, which a budget need not pay.
pub(crate) const MATCH: usize = 4;
/// Bytes that the plain engine reads alone once the budget has run out. The next allowance then wastes 6% at most.
pub(crate) const REST: usize = 16 * ALLOWANCE;

/// Bytes. One more probe takes as long on this many as a false hit does.
pub(crate) const FALSE_HIT: usize = 1024;
/// False hits that come closer together than that, before the probes change.
pub(crate) const FALSE_HITS: usize = 8;
/// Bytes. In less text, three probes take no longer than one.
pub(crate) const LONG_TEXT: usize = 512;
/// Bytes. A walk back over a lead that outlasts this many repays the call to vectors.
pub(crate) const SHORT_WALK: usize = 16;
/// A second factor that rules out less than one part in this many of what it reads is asked that much less often.
pub(crate) const SECOND_SHARE: usize = 8;

/// Bytes. A scan that reads this little past its match costs about as much as a call, and goes unnoticed.
pub(crate) const HARMLESS_OVERRUN: usize = 32;
/// Scans restart freely until they have overrun by this many times the input's length. One unclosed quote then
/// does not slow every token after it (section `lexers`).
pub(crate) const FREE_OVERRUNS: usize = 2;
/// Bytes. In a shorter input, a rule's prefilter reads all of it as quickly as the part around a hit (`rules`).
pub(crate) const LONG_FOR_RULES: usize = 4096;
/// Bytes that a rule's prefilter reads in the time of a call and an attempt (`rules`).
pub(crate) const RULE_CALL: usize = 256;
/// Times the input's length that the branches of a search may read for their matches. One engine for them all takes
/// hundreds of times a DFA's time (`rules`).
pub(crate) const FREE_REREADS: usize = 16;
/// Bytes. A shorter head seldom holds a match, and is not worth a call.
pub(crate) const SHORTEST_HEAD: usize = 16;
/// Failed states that follow a scan step for step. More follow only as fast as the scan pays for them.
pub(crate) const FEW_FAILED_STATES: usize = 4;
/// Steps of a scan that pay for one step of each further failed state. That takes two to three times a scan's
/// instructions on a Cortex-M0 (the firmware's `costs`), so the whole stays below twice the cost of restarting.
pub(crate) const FAILED_STATE: usize = 4;

/// Times the input's length. Looks may read this much in all before a recall, which is slower, takes over (`pasted`).
pub(crate) const FREE_LOOKS: usize = 4;

//! What one search of an input learns for the next, and when that is worth minding.

use super::Failures;
use crate::prefilter::Gauge;
use crate::scan::Scan;

/// A scan that reads this little past its match goes unnoticed: it costs about as much as a call.
const HARMLESS_OVERRUN: usize = 32;
/// Scans restart freely until they have overrun by this many times the input's length. One unclosed
/// quote then does not slow every token after it.
const FREE_OVERRUNS: usize = 2;
/// And by this many bytes more, since on a line restarting is quicker than minding the failed states.
/// Firmware would rather have the tighter bound, and the project's tests the shorter inputs.
const FREE_BYTES: usize =
    if cfg!(any(target_os = "none", feature = "instrument")) { 0 } else { 16_384 };

/// One of the functions that share a cursor. Each has a static of its own, and this is its address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Caller(usize);

impl Caller {
    pub(crate) const NOBODY: Self = Self(0);
    /// An iterator, or a function that keeps no state between its calls.
    pub const SOLE: Self = Self(1);

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of(own: &'static u8) -> Self {
        Self(core::ptr::from_ref(own).addr())
    }
}

/// `WORDS` is zero unless a scan can run far past the end of its match.
#[derive(Clone, Copy)]
pub struct Memory<const WORDS: usize> {
    pub(super) gauge: Gauge,
    pub(super) failures: Failures<WORDS>,
    /// How far scans have run past their matches, in all.
    overrun: usize,
    /// The owner's scans that start before this offset mind the failed states.
    wary_until: usize,
    /// The steps that attempts have taken.
    pub(super) spent: usize,
    /// Whose automaton the failed states are of, and who is scanning now.
    owner: Caller,
    caller: Caller,
}

impl<const WORDS: usize> Memory<WORDS> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn fresh() -> Self {
        // Field by field, a large one is built apart and then copied, and the copy waits for those stores.
        const {
            Self {
                gauge: Gauge::FRESH,
                failures: Failures::NONE,
                overrun: 0,
                wary_until: 0,
                spent: 0,
                owner: Caller::NOBODY,
                caller: Caller::SOLE,
            }
        }
    }

    /// What one function's prefilter has ruled out says nothing of another's matches.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn lend(&mut self, caller: Caller) -> &mut Self {
        if self.caller != caller {
            (self.caller, self.gauge) = (caller, Gauge::FRESH);
        }
        self
    }

    /// States that failed for want of input have not failed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn forget_failures(&mut self) {
        self.owner = Caller::NOBODY;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_wary(&self, from: usize) -> bool {
        WORDS > 0 && from < self.wary_until && self.owner == self.caller
    }

    /// Runs a scan from `from` on the failed states, or on none while restarting is cheap.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn minding(
        &mut self,
        input: &[u8],
        from: usize,
        scan: impl FnOnce(&mut Failures<WORDS>) -> Scan,
    ) -> Scan {
        let mut none = Failures::NONE;
        let scan = scan(if self.is_wary(from) { &mut self.failures } else { &mut none });
        self.note(input, &scan);
        scan
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn note(&mut self, input: &[u8], scan: &Scan) {
        if WORDS > 0 && scan.stop - scan.end > HARMLESS_OVERRUN {
            self.note_overrun(input, scan.end, scan.stop);
        }
    }

    #[cold]
    #[inline(never)]
    fn note_overrun(&mut self, input: &[u8], end: usize, stop: usize) {
        self.overrun = self.overrun.saturating_add(stop - end);
        if self.overrun.saturating_sub(FREE_BYTES) / FREE_OVERRUNS < input.len() {
            return;
        }
        // The function whose scans reach furthest has the most to lose.
        if self.owner != self.caller && (stop >= self.wary_until || self.owner == Caller::NOBODY) {
            (self.owner, self.failures, self.wary_until) = (self.caller, Failures::NONE, 0);
        }
        self.wary_until = self.wary_until.max(stop);
    }
}

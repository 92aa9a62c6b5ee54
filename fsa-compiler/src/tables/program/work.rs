//! A bound on what one attempt can take, which shows when nothing need stand behind it.

/// At most `steps + per_byte * n` on `n` bytes, with `frames` to come back to. `usize::MAX` is no bound.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Work {
    pub(crate) steps: usize,
    pub(crate) per_byte: usize,
    pub(crate) frames: usize,
}

impl Work {
    pub(super) const UNBOUNDED: Self =
        Self { steps: usize::MAX, per_byte: usize::MAX, frames: usize::MAX };

    pub(super) fn after_steps(self, steps: usize) -> Self {
        Self { steps: self.steps.saturating_add(steps), ..self }
    }

    pub(super) fn after_loop(self, per_byte: usize) -> Self {
        Self { per_byte: self.per_byte.saturating_add(per_byte), ..self }
    }

    pub(super) fn under_frame(self) -> Self {
        Self { frames: self.frames.saturating_add(1), ..self }
    }

    /// Only one of the two runs.
    pub(super) fn or(self, other: Self) -> Self {
        Self {
            steps: self.steps.max(other.steps),
            per_byte: self.per_byte.max(other.per_byte),
            frames: self.frames.max(other.frames),
        }
    }

    /// `other` runs after this has failed.
    pub(super) fn and_then(self, other: Self) -> Self {
        Self {
            frames: self.under_frame().frames.max(other.frames),
            ..self.after_steps(other.steps).after_loop(other.per_byte)
        }
    }

    /// It runs this many times, or with `None` once for each byte.
    pub(super) fn repeated(self, times: Option<usize>) -> Self {
        let repeated = match (times, self.per_byte) {
            (Some(times), _) => Self {
                steps: self.steps.saturating_mul(times),
                per_byte: self.per_byte.saturating_mul(times),
                ..self
            },
            (None, 0) => self.after_loop(self.steps),
            (None, _) => self.after_loop(usize::MAX),
        };
        repeated.under_frame()
    }
}

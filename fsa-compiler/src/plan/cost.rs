//! The one model by which the planner chooses.
//!
//! Each way to do a job takes time for each byte, time for each call, and bytes of tables and code. A request
//! weighs those into one price: by how long its inputs tend to be, and by how dear a byte is.

use super::{Engine, Form, Optimize, Planner, Platform, Usage, Way, tuning};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cost {
    /// In cycles.
    pub(super) per_byte: f64,
    pub(super) per_call: f64,
    pub(super) bytes: usize,
}

impl std::ops::Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            per_byte: self.per_byte + other.per_byte,
            per_call: self.per_call + other.per_call,
            bytes: self.bytes + other.bytes,
        }
    }
}

impl Cost {
    /// For an engine that reads this part of the text.
    pub(super) fn on_share(self, share: f64) -> Self {
        Self { per_byte: self.per_byte * share.min(1.0), ..self }
    }
}

impl Planner<'_> {
    /// In cycles, for a usual input.
    pub(super) fn price(&self, cost: Cost) -> f64 {
        let length = if self.request.form.resumes() { tuning::TEXT } else { tuning::LINE };
        cost.per_byte * length + cost.per_call + cost.bytes as f64 * self.byte_price
    }

    /// The first of equals.
    pub(super) fn cheapest<T>(
        &self,
        options: impl IntoIterator<Item = (T, Cost)>,
    ) -> Option<(T, Cost)> {
        options.into_iter().min_by(|one, other| self.price(one.1).total_cmp(&self.price(other.1)))
    }

    /// Whether `way` is switched on, can run where the matcher does, and saves enough to pay for its bytes.
    pub(super) fn may(&self, way: Way) -> bool {
        use Way::*;
        let request = self.request;
        let (is_hosted, is_const) =
            (request.platform == Platform::Hosted, request.form == Form::ConstFunction);
        let can_run = match way {
            Keywords | Inclusions => {
                return request.ways.contains(way) && (way == Keywords || is_hosted);
            }
            Sparse => {
                return request.ways.contains(way)
                    && (request.optimize == Optimize::Size || request.form.is_stream());
            }
            FixedLength => true,
            Shifts | Pairs => is_hosted,
            Prefilter | Teddy | ShiftOr | ClassRun | BranchFactors | SecondFactor => !is_const,
            Attempts | Memos | FromEnd | AsWhole | LengthTest => !is_const,
            Code => !is_const && self.usage == Usage::Often,
            RuleFilters | Branches => request.engine != Engine::Nfa,
            VectorRuns | Markers | Shuffles | Lanes | PairedLanes | Cycles | PlainTokens
            | Copier => is_hosted && !is_const,
        };
        let (saved, bytes) = tuning::usual_gain(way);
        let pays = self.price(Cost { per_byte: -saved, per_call: 0.0, bytes }) < 0.0;
        request.ways.contains(way) && request.optimize == Optimize::Speed && can_run && pays
    }
}

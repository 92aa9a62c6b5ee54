//! The list of every loop that a plan can call.
//!
//! The planner makes its `Loop` enum from this list, the emitter spells its calls from it, and the
//! tests' interpreter makes the same calls from it. A line here is all that they need of a new loop.

/// Calls the macro `$then` with the list. An entry is `Name = Engine.method(sizes)`, where the sizes
/// are the method's constant parameters: `WORDS` of a bit-parallel state, the words of a
/// [`Room`](crate::room::Room), the `MEMORY` words of an iterator, the `RECALL` bytes of its looks and the
/// `DEPTH` to which those nest.
///
/// The loops of one role share a signature:
///
/// | Role | Arguments | Result |
/// |---|---|---|
/// | `once` | the input | `Result<Found, Miss>` |
/// | `next` | the input, a `Resume`, `&mut Scratch` | `Result<Found, Miss>` |
/// | `groups` | the input, a start, an end, `&mut` tags | `Result<Arm, Miss>` |
/// | `recalling` | the same, and `&mut Scratch` | `Result<Arm, Miss>` |
/// | `stream` | none | the first state, for the engine's `feed` and `status` |
#[doc(hidden)]
#[macro_export]
macro_rules! __loops {
    ($then:ident) => {
        $then! {
            once {
                DenseWhole = Dense.whole(),
                PackedWhole = Packed.whole(),
                TableWhole = Table.whole(),
                BitsWhole = BitParallel.whole(WORDS),
                FixedByLookups = FixedLength.by_lookups(),
                FixedByVectors = FixedLength.by_vectors(),
                Steps = Whole.by_steps(),
                Shifts = Whole.by_shifts(),
                Pairs = Whole.by_pairs(),
                Skim = Whole.by_skimming(),
                SkimToFault = Whole.skim_to_fault(),
                StepToFault = Whole.step_to_fault(),
                SparseFirst = Sparse.first(),
                DfaFirst = DfaFinder.first(),
                EndFirst = FromEnd.first(),
                NfaFirst = NfaFinder.first(WORDS, ROOM, RECALL, DEPTH),
                AskingFirst = AskingDfa.first(RECALL, DEPTH),
            }
            next {
                SparseNext = Sparse.next(MEMORY, RECALL),
                DfaNext = DfaFinder.next(MEMORY, RECALL),
                EndNext = FromEnd.next(MEMORY, RECALL),
                NfaNext = NfaFinder.next(WORDS, ROOM, MEMORY, RECALL, DEPTH),
                AskingNext = AskingDfa.next(MEMORY, RECALL, DEPTH),
            }
            groups {
                SparseGroups = Sparse.groups(ROOM),
                TaggedGroups = Tagged.groups(ROOM),
                BacktrackedGroups = BacktrackedGroups.groups(ROOM),
                PikeVmGroups = PikeVm.groups(ROOM, DEPTH),
            }
            recalling {
                RecallingGroups = NfaFinder.groups(ROOM, MEMORY, RECALL, DEPTH),
            }
            stream {
                DenseStream = Dense.initial(),
                PackedStream = Packed.initial(),
                TableStream = Table.initial(),
                SkimmingStream = Whole.initial(),
                BitsStream = BitParallel.initial(WORDS),
            }
        }
    };
}

//! The backtracker's program as straight code.
//!
//! Each address that is jumped to ends a block of its own, and the blocks nest so that a jump forwards is a `break`.
//! A jump backwards, and a path that resumes from a frame, go round the one outer loop.

use super::{number, select};
use fsa_compiler::{Instruction, Memo, Polarity, Set, Side, Sight};
use proc_macro2::{Ident, Span, TokenStream};
use std::collections::{BTreeMap, BTreeSet};
use syn::Lifetime;

fn label(address: usize) -> Lifetime {
    Lifetime::new(&format!("'address_{address}"), Span::mixed_site())
}

/// The `Tried` of an attempt by `__fsa_machine` from `__fsa_start`, which fills in `__fsa_places`. `ask` is the method
/// for its `looks`.
pub(super) fn attempt(
    code: &[Instruction],
    leading: Memo,
    ask: &TokenStream,
    looks: Option<&Ident>,
    runtime: &TokenStream,
) -> TokenStream {
    let (mut labelled, mut resumed) = (BTreeSet::new(), BTreeSet::new());
    for (address, instruction) in code.iter().enumerate() {
        let targets = instruction.targets();
        resumed.extend(
            targets
                .iter()
                .copied()
                .filter(|&target| target <= address)
                .chain(instruction.resumption(address)),
        );
        labelled.extend(targets);
    }
    labelled.extend(&resumed);
    let entries = resumed.iter().map(|&address| {
        let (key, label) = (number(address), label(address));
        (code!(#key), code!(break #label))
    });
    let dispatch = select(code!(__fsa_address), entries.chain([(code!(), code!({}))]).collect());
    let mut body = code!(if false { break 'fail; } #dispatch);
    for (address, instruction) in code.iter().enumerate() {
        if labelled.contains(&address) {
            let label = label(address);
            body = code!(#label: { #body });
        }
        body.extend(Writer { runtime, ask, looks, address }.instruction(instruction));
    }
    let has_marks = code.iter().any(|instruction| matches!(instruction, Instruction::Mark(_)));
    let (unset, leading) = (has_marks.then(|| code!(#runtime::unset(__fsa_places);)), leading.0);
    code!({
        #unset
        __fsa_machine.begin();
        let (mut __fsa_address, mut __fsa_at, mut __fsa_bound) = (0_usize, __fsa_start, 0_usize);
        'dispatch: loop {
            'fail: { #body }
            match __fsa_machine.fail(__fsa_start, __fsa_at, #runtime::Memo(#leading), __fsa_places) {
                ::core::result::Result::Ok(__fsa_next) => {
                    (__fsa_address, __fsa_at, __fsa_bound) = (__fsa_next.address, __fsa_next.at, __fsa_next.bound);
                }
                ::core::result::Result::Err(__fsa_tried) => break __fsa_tried,
            }
        }
    })
}

struct Writer<'a> {
    runtime: &'a TokenStream,
    ask: &'a TokenStream,
    looks: Option<&'a Ident>,
    address: usize,
}

impl Writer<'_> {
    fn set(&self, Set(word): Set) -> TokenStream {
        let runtime = self.runtime;
        code!(#runtime::Set(#word))
    }

    fn memo(&self, Memo(memo): Memo) -> TokenStream {
        let runtime = self.runtime;
        code!(#runtime::Memo(#memo))
    }

    fn jump(&self, target: usize) -> TokenStream {
        let label = label(target);
        if target > self.address {
            code!(break #label;)
        } else {
            code!(__fsa_machine.turn(); __fsa_address = #target; continue 'dispatch;)
        }
    }

    fn instruction(&self, instruction: &Instruction) -> TokenStream {
        let Self { runtime, ask, looks, address } = *self;
        let or_fail = |call: TokenStream| code!(match __fsa_machine.#call { ::core::option::Option::Some(__fsa_next) => __fsa_next, _ => break 'fail });
        let advance = |call: TokenStream| {
            let next = or_fail(call);
            code!(__fsa_at = #next;)
        };
        let require = |test: TokenStream| code!(if !#test { break 'fail; });
        let demand = |polarity, test: TokenStream| match polarity {
            Polarity::Required => require(test),
            Polarity::Forbidden => code!(if #test { break 'fail; }),
        };
        match *instruction {
            Instruction::Fail => code!(break 'fail;),
            Instruction::Text { length, mask, value } => {
                advance(code!(text::<#length>(#mask, #value, __fsa_at)))
            }
            Instruction::Member(set) => {
                let set = self.set(set);
                advance(code!(member(#set, __fsa_at)))
            }
            Instruction::Count(set, count) => {
                let set = self.set(set);
                advance(code!(count(#set, #count, __fsa_at)))
            }
            Instruction::Greedy { set, most, memo } => {
                let (set, memo) = (self.set(set), self.memo(memo));
                let take = advance(code!(greedy(#set, #most, #memo, __fsa_at)));
                code!(__fsa_bound = __fsa_at; #take)
            }
            Instruction::GiveBack(follows) => {
                let follows = self.set(follows);
                advance(code!(give_back(#address, #follows, __fsa_at, __fsa_bound)))
            }
            Instruction::Lazy { most, memo } => {
                let memo = self.memo(memo);
                let left = or_fail(code!(lazy(#most, #memo, __fsa_at)));
                code!(__fsa_bound = #left;)
            }
            Instruction::TakeMore { sets, memo } => {
                let (sets, memo) = (sets.map(|set| self.set(set)), self.memo(memo));
                advance(code!(take_more(#address, #(#sets,)* #memo, (__fsa_at, __fsa_bound))))
            }
            Instruction::Unless(guard, target) => {
                let (guard, jump) = (self.set(guard), self.jump(target));
                code!(if !__fsa_machine.can_begin(#guard, __fsa_at) { #jump })
            }
            Instruction::Push(guard, target) => {
                let guard = guard
                    .map(|guard| self.set(guard))
                    .map(|guard| code!(if __fsa_machine.can_begin(#guard, __fsa_at)));
                code!(#guard { __fsa_machine.push(#target, __fsa_at, 0); })
            }
            Instruction::Switch { ref cases, consumes, otherwise } => {
                self.switch(cases, consumes, otherwise)
            }
            Instruction::Jump(target) => self.jump(target),
            Instruction::Assert(_, Sight::Start) => require(code!((__fsa_at == 0))),
            // Code is never given an end before that of the input.
            Instruction::Assert(_, Sight::End) | Instruction::End => {
                require(code!(__fsa_machine.is_at_end(__fsa_at)))
            }
            Instruction::Assert(condition, Sight::Neighbours) => {
                require(code!(__fsa_machine.holds(#condition, __fsa_at)))
            }
            Instruction::Peek(set, side, polarity) => {
                let (set, is_behind) = (self.set(set), side == Side::Behind);
                demand(polarity, code!(__fsa_machine.peek(#set, #is_behind, __fsa_at)))
            }
            Instruction::Ask(look, polarity) => {
                let look = number(look.0);
                let matches = or_fail(code!(#ask(#looks, #runtime::Look(#look), __fsa_at)));
                let test = demand(polarity, code!(__fsa_matches));
                code!({ let __fsa_matches = #matches; #test })
            }
            Instruction::Set(tag) => code!(#runtime::set_tag(__fsa_places, #tag, __fsa_at);),
            Instruction::Mark(tag) => code!(__fsa_machine.mark(__fsa_places, #tag, __fsa_at);),
            Instruction::Offer(arm) => {
                let arm = number(arm.0);
                code!(__fsa_machine.offer(#runtime::Arm(#arm), __fsa_at); break 'fail;)
            }
            Instruction::Accept(arm) => {
                let arm = number(arm.0);
                code!(break 'dispatch #runtime::Tried::Found(#runtime::Found::new(__fsa_start, __fsa_at, #runtime::Arm(#arm)));)
            }
        }
    }

    fn switch(
        &self,
        cases: &[(usize, usize)],
        consumes: bool,
        otherwise: Option<usize>,
    ) -> TokenStream {
        let mut by_target = BTreeMap::<_, Vec<_>>::new();
        cases
            .iter()
            .for_each(|&(class, target)| by_target.entry(target).or_default().push(number(class)));
        let push = otherwise.map(|other| code!(__fsa_machine.push(#other, __fsa_at, 0);));
        let consume = consumes.then(|| code!(__fsa_at += __fsa_symbol.1;));
        let arms = by_target.into_iter().map(|(target, classes)| {
            let jump = self.jump(target);
            code!(#(#classes)|* => { #push #consume #jump })
        });
        let rest = otherwise.map_or_else(|| code!(break 'fail;), |other| self.jump(other));
        code!(let __fsa_symbol = __fsa_machine.symbol(__fsa_at); match __fsa_symbol.0 { #(#arms)* _ => { #rest } })
    }
}

//! A set of rules: filters mark those that may match, and a function for each verifies it.

use super::strategy::{self, Site};
use super::{Constants, constants, number, variable};
use fsa_compiler::{Branches, Failure, SetPlan, Strategy, Wanted};
use proc_macro2::{Ident, Span, TokenStream};

/// Declares `__fsa_rules`, an iterator of the rules to verify, and `__fsa_miss` if a miss is to be located.
pub(super) fn declare_rules(
    set: &SetPlan,
    failure: Failure,
    site: &Site,
    constants: &mut Constants,
) -> TokenStream {
    let (runtime, bytes) = (constants.runtime.clone(), &site.bytes);
    let miss =
        (failure == Failure::Located).then(|| code!(let mut __fsa_miss = #runtime::Miss(0);));
    if set.words() == 0 {
        let count = set.members.len() as u16;
        return code!(#miss let mut __fsa_rules = 0..#count;);
    }
    let mut calls = Vec::from_iter(set.literals.iter().map(|scan| {
        let table = constants.engine("LiteralScan", &scan.tables);
        let verify = code!(__fsa_verify(__fsa_rule, __fsa_part, 0, &mut #runtime::Scratch::fresh(), &mut []));
        code!(by_literals(#table, #bytes, |__fsa_rule, __fsa_part| #verify.is_ok()))
    }));
    for dfa in &set.dfas {
        let table = constants.engine("SharedDfa", &dfa.tables);
        calls.push(code!(by_dfa(#table, #bytes)));
    }
    let note = note_miss(failure);
    let filters = calls.iter().map(|call| code!(let __fsa_own = __fsa_rules.#call; #note));
    let (words, unfiltered) = (number(set.words()), constants::bytes(&set.unfiltered_bits()));
    code!(#miss let mut __fsa_rules = #runtime::Possible::<#words>::new(#unfiltered); #(#filters)*)
}

/// No rule is possible any more where the last of them is not.
fn note_miss(failure: Failure) -> Option<TokenStream> {
    (failure == Failure::Located)
        .then(|| code!(__fsa_miss = ::core::cmp::max(__fsa_miss, __fsa_own);))
}

/// An `Option` of the `Found` of the next of those rules that matches, which also fills in the tags.
pub(super) fn next_rule(
    set: &SetPlan,
    failure: Failure,
    site: &Site,
    constants: &mut Constants,
) -> TokenStream {
    define_rules(set, site, 0, constants);
    let (runtime, Site { bytes, tags, .. }, note) = (&constants.runtime, site, note_miss(failure));
    let has_tags = set.members.iter().flatten().any(|member| member.tags().is_some());
    let places = if has_tags { code!(&mut #tags.0) } else { code!(&mut []) };
    code!(loop {
        let ::core::option::Option::Some(__fsa_rule) = ::core::iter::Iterator::next(&mut __fsa_rules) else {
            break ::core::option::Option::None;
        };
        match __fsa_verify(__fsa_rule, #bytes, 0, &mut #runtime::Scratch::fresh(), #places) {
            ::core::result::Result::Ok(__fsa_found) => {
                break ::core::option::Option::Some(#runtime::Found { arm: #runtime::Arm(__fsa_rule), ..__fsa_found });
            }
            ::core::result::Result::Err(__fsa_own) => { #note }
        }
    })
}

/// A `Result<Found, Miss>` of the first rule that matches.
pub(super) fn first_rule(
    set: &SetPlan,
    failure: Failure,
    site: &Site,
    constants: &mut Constants,
) -> TokenStream {
    let rules = declare_rules(set, failure, site, constants);
    let (next, runtime, bytes) =
        (next_rule(set, failure, site, constants), &constants.runtime, &site.bytes);
    let miss = match failure {
        Failure::Located => code!(__fsa_miss),
        Failure::Silent => code!(#runtime::Miss(#bytes.len())),
    };
    code!({ #rules let __fsa_next = #next; __fsa_next.ok_or(#miss) })
}

/// The state that an iteration over `branches` keeps.
pub(super) fn upcoming(branches: &Branches, runtime: &TokenStream) -> TokenStream {
    let (words, kept) = (number(branches.set.words()), number(branches.kept()));
    code!(let mut __fsa_upcoming = #runtime::Upcoming::<#words, #kept>::FRESH;)
}

/// A `Result<Found, Miss>`.
pub(super) fn by_branches(
    branches: &Branches,
    site: &Site,
    constants: &mut Constants,
) -> TokenStream {
    let (Site { bytes, from, scratch, .. }, runtime) = (site, constants.runtime.clone());
    let (mut by_set, parts) = (by_set(branches, site, constants), number(branches.parts));
    if branches.wanted == Wanted::All {
        by_set = code!(match __fsa_upcoming.is_overspent(#bytes) { true => __fsa_engine(#bytes, #scratch), false => #by_set });
    }
    let engine = strategy::find(&branches.engine, site, constants);
    let (words, recall) = (&constants.scratch_words, &constants.recall_bytes);
    code!({
        let __fsa_engine = |#bytes: &[::core::primitive::u8], #scratch: &mut #runtime::Scratch<#words, #recall>| {
            #runtime::seldom(|| #engine)
        };
        match #runtime::early_match(#bytes, #from, #parts, __fsa_engine) {
            ::core::option::Option::Some(__fsa_outcome) => __fsa_outcome,
            ::core::option::Option::None => #by_set,
        }
    })
}

fn by_set(branches: &Branches, site: &Site, constants: &mut Constants) -> TokenStream {
    let (Branches { set, arms, wanted, .. }, Site { bytes, from, scratch, .. }) = (branches, site);
    if *wanted == Wanted::Any {
        return first_rule(set, Failure::Silent, site, constants);
    }
    // A scratch with no room for failed states would not count a scan's overrun.
    define_rules(set, site, usize::from(branches.kept() > 0), constants);
    let (rules, runtime) =
        (declare_rules(set, Failure::Silent, site, constants), constants.runtime.clone());
    let verify = code!(__fsa_verify(__fsa_rule, #bytes, #from, #scratch, &mut []));
    let arms = arms.iter().map(|arm| number(arm.0));
    let find = code!(__fsa_upcoming
        .next(#bytes, #from, || { #rules __fsa_rules }, |__fsa_rule, #scratch| #verify)
        .map(|__fsa_found| __fsa_found.of_arm_in(&[#(#arms),*])));
    let upcoming = (*wanted == Wanted::Leftmost).then(|| upcoming(branches, &runtime));
    code!({ #upcoming #find })
}

/// Defines `__fsa_verify`, which calls the function of one rule. Those take a scratch of this many `words`.
fn define_rules(set: &SetPlan, site: &Site, words: usize, constants: &mut Constants) {
    let (Site { bytes, scratch, .. }, runtime) = (site, constants.runtime.clone());
    let (inner, words) = (Site { from: code!(__fsa_from), ..site.clone() }, number(words));
    let outer_words = std::mem::replace(&mut constants.scratch_words, code!(#words));
    let recall = &constants.recall_bytes;
    let outcome = code!(::core::result::Result<#runtime::Found, #runtime::Miss>);
    let parameters = code! {
        #bytes: &[::core::primitive::u8],
        __fsa_from: ::core::primitive::usize,
        #scratch: &mut #runtime::Scratch<#words, #recall>,
        __fsa_groups: &mut [::core::primitive::usize],
    };
    let mut cases = Vec::new();
    for (index, own) in set.members.iter().enumerate() {
        let Some(own) = own else { continue };
        let (key, name) =
            (number(index), Ident::new(&format!("__fsa_rule_{index}"), Span::call_site()));
        let body = member(own, &inner, constants);
        constants.code.extend(code!(#[inline(never)] fn #name(#parameters) -> #outcome { #body }));
        cases.push(code!(#key => #name(#bytes, __fsa_from, #scratch, __fsa_groups),));
    }
    constants.scratch_words = outer_words;
    let found = code!(#runtime::Found::new(0, 0, #runtime::Arm(0)));
    constants.code.extend(code! {
        #[inline]
        fn __fsa_verify(__fsa_rule: ::core::primitive::u16, #parameters) -> #outcome {
            match __fsa_rule { #(#cases)* _ => ::core::result::Result::Ok(#found) }
        }
    });
}

fn member(member: &Strategy, site: &Site, constants: &mut Constants) -> TokenStream {
    let (find, outcome, tags) =
        (strategy::find(member, site, constants), variable("outcome"), &site.tags);
    let Some(count) = member.tags() else { return find };
    let declaration = strategy::declare_tags(site, count, constants);
    code!(#declaration let #outcome = #find; #tags.copy_to(__fsa_groups); #outcome)
}

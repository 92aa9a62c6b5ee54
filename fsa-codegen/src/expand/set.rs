//! A set of rules: filters mark those that may match, and a function for each verifies it.

use super::strategy::{self, Site};
use super::{Constants, constants, number, variable};
use fsa_compiler::{Branches, Failure, SetPlan, Strategy, Wanted};
use proc_macro2::{Ident, Span, TokenStream};

/// Declares `__fsa_rules`, an iterator of the rules to verify, and `__fsa_miss` if a miss is to be located.
pub(super) fn declare_rules(
    set: &SetPlan,
    failure: Failure,
    Site { bytes, .. }: &Site,
    constants: &mut Constants,
) -> TokenStream {
    let runtime = constants.runtime.clone();
    let miss =
        (failure == Failure::Located).then(|| code!(let mut __fsa_miss = #runtime::Miss(0);));
    if set.words() == 0 {
        let count = set.members.len() as u16;
        return code!(#miss let mut __fsa_rules = 0..#count;);
    }
    let literals = set.literals.iter().map(|own| (code!(by_literals), "Literals", own));
    let dfas = set.dfas.iter().map(|own| (code!(by_dfa), "SharedDfa", own));
    let filters = literals.chain(dfas).map(|(method, engine, filter)| {
        let table = constants.engine(engine, &filter.tables);
        let (call, note) = (code!(__fsa_rules.#method(#table, #bytes)), note_miss(failure));
        code!(let __fsa_own = #call; #note)
    });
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
    let (runtime, scratch, note) = (constants.runtime.clone(), &site.scratch, note_miss(failure));
    let (verify, recall) = (verify(set, site, 0, constants), &constants.recall_bytes);
    code!(loop {
        let ::core::option::Option::Some(__fsa_rule) = ::core::iter::Iterator::next(&mut __fsa_rules) else {
            break ::core::option::Option::None;
        };
        let #scratch = &mut #runtime::Scratch::<0, #recall>::fresh();
        match #verify {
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
    let (Branches { set, arms, wanted }, Site { bytes, from, scratch, .. }) = (branches, site);
    if let Wanted::Any = wanted {
        return first_rule(set, Failure::Silent, site, constants);
    }
    // A scratch with no room for failed states would not count a scan's overrun.
    let words = usize::from(branches.kept() > 0);
    let (rules, verify) =
        (declare_rules(set, Failure::Silent, site, constants), verify(set, site, words, constants));
    let (runtime, recall, words) =
        (constants.runtime.clone(), &constants.recall_bytes, number(words));
    let arms = arms.iter().map(|arm| number(arm.0));
    let find = code!(__fsa_upcoming
        .next::<#words, #recall>(#bytes, #from, || { #rules __fsa_rules }, |__fsa_rule, #scratch| #verify)
        .map(|__fsa_found| __fsa_found.of_arm_in(&[#(#arms),*])));
    let Wanted::All(otherwise) = wanted else {
        let upcoming = upcoming(branches, &runtime);
        return code!({ #upcoming #find });
    };
    let otherwise = strategy::find(otherwise, site, constants);
    code!(match __fsa_upcoming.is_overspent(#bytes) { true => #runtime::seldom(|| #otherwise), false => #find })
}

/// Defines the rules' functions, on a scratch of this many `words`, and calls that of `__fsa_rule`.
fn verify(set: &SetPlan, site: &Site, words: usize, constants: &mut Constants) -> TokenStream {
    let (Site { bytes, from, scratch, tags, .. }, runtime) = (site, constants.runtime.clone());
    let (inner, words) = (Site { from: code!(__fsa_from), ..site.clone() }, number(words));
    let outer_words = std::mem::replace(&mut constants.scratch_words, code!(#words));
    let recall = &constants.recall_bytes;
    let outcome = code!(::core::result::Result<#runtime::Found, #runtime::Miss>);
    let signature = code! {
        (
            #bytes: &[::core::primitive::u8],
            __fsa_from: ::core::primitive::usize,
            #scratch: &mut #runtime::Scratch<#words, #recall>,
            __fsa_groups: &mut [::core::primitive::usize],
        ) -> #outcome
    };
    let has_tags = set.members.iter().flatten().any(|member| member.tags().is_some());
    let places = if has_tags { code!(&mut #tags.0) } else { code!(&mut []) };
    let mut cases = Vec::new();
    for (index, own) in set.members.iter().enumerate() {
        let Some(own) = own else { continue };
        let (key, name) =
            (number(index), Ident::new(&format!("__fsa_rule_{index}"), Span::call_site()));
        let body = member(own, &inner, constants);
        constants.code.extend(code!(#[inline(never)] fn #name #signature { #body }));
        cases.push(code!(#key => #name(#bytes, #from, #scratch, #places),));
    }
    constants.scratch_words = outer_words;
    let found = code!(#runtime::Found::new(0, 0, #runtime::Arm(0)));
    code!(match __fsa_rule { #(#cases)* _ => <#outcome>::Ok(#found) })
}

fn member(member: &Strategy, site: &Site, constants: &mut Constants) -> TokenStream {
    let (find, outcome, tags) =
        (strategy::find(member, site, constants), variable("outcome"), &site.tags);
    let Some(count) = member.tags() else { return find };
    let declaration = strategy::declare_tags(site, count, constants);
    code!(#declaration let #outcome = #find; #tags.copy_to(__fsa_groups); #outcome)
}

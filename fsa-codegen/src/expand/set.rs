//! The rules of `each`: filters mark those that may match, and a function for each verifies it.

use super::function::Body;
use super::{Constants, constants, number, strategy, variable};
use fsa_compiler::{Failure, SetPlan, Strategy};
use proc_macro2::{Ident, Span, TokenStream};

impl Body<'_> {
    /// Declares `__fsa_rules`, an iterator of the rules to verify, and `__fsa_miss` if a miss is to be located.
    pub(super) fn declare_rules(&mut self, set: &SetPlan) -> TokenStream {
        let (runtime, bytes) = (&self.runtime, &self.site.bytes);
        let is_located = self.matcher.request.failure == Failure::Located;
        let miss = is_located.then(|| code!(let mut __fsa_miss = #runtime::Miss(0);));
        if set.words() == 0 {
            let count = set.members.len() as u16;
            return code!(#miss let mut __fsa_rules = 0..#count;);
        }
        let literals = set.literals.iter().map(|own| (code!(by_literals), "Literals", own));
        let dfas = set.dfas.iter().map(|own| (code!(by_dfa), "SharedDfa", own));
        let filters = Vec::from_iter(literals.chain(dfas).map(|(method, engine, filter)| {
            let table = self.constants.engine(engine, &filter.tables);
            let call = code!(__fsa_rules.#method(#table, #bytes));
            if is_located {
                code!(__fsa_miss = ::core::cmp::max(__fsa_miss, #call);)
            } else {
                code!(#call;)
            }
        }));
        let (words, unfiltered) = (number(set.words()), constants::bytes(&set.unfiltered_bits()));
        code!(#miss let mut __fsa_rules = #runtime::Possible::<#words>::new(#unfiltered); #(#filters)*)
    }

    /// A `Result<Found, Miss>`.
    pub(super) fn first_rule(&mut self, set: &SetPlan) -> TokenStream {
        let (rules, next, runtime) = (self.declare_rules(set), self.next_rule(set), &self.runtime);
        let miss = match self.matcher.request.failure {
            Failure::Located => code!(__fsa_miss),
            Failure::Silent => code!(#runtime::Miss(0)),
        };
        code!({ #rules let __fsa_next = #next; __fsa_next.ok_or(#miss) })
    }

    /// An `Option` of the `Found` of the next rule that matches, which also fills in the tags.
    pub(super) fn next_rule(&mut self, set: &SetPlan) -> TokenStream {
        let (runtime, site) = (self.runtime.clone(), self.site.clone());
        let (bytes, tags) = (&site.bytes, &site.tags);
        let signature = code! {
            (#bytes: &[::core::primitive::u8], __fsa_groups: &mut [::core::primitive::usize])
                -> ::core::result::Result<#runtime::Found, #runtime::Miss>
        };
        let places =
            if self.matcher.plan.tags() > 0 { code!(&mut #tags.0) } else { code!(&mut []) };
        let mut cases = Vec::new();
        for (index, member) in set.members.iter().enumerate() {
            let Some(member) = member else { continue };
            let (key, name) =
                (number(index), Ident::new(&format!("__fsa_rule_{index}"), Span::call_site()));
            let body = self.member(member);
            self.constants.code.extend(code!(#[inline(never)] fn #name #signature { #body }));
            cases.push(code!(#key => #name(#bytes, #places),));
        }
        let found = variable("found");
        let on_miss = match self.matcher.request.failure {
            Failure::Located => {
                code!(::core::result::Result::Err(__fsa_own) => __fsa_miss = ::core::cmp::max(__fsa_miss, __fsa_own))
            }
            Failure::Silent => code!(::core::result::Result::Err(_) => {}),
        };
        code!(loop {
            let ::core::option::Option::Some(__fsa_rule) = ::core::iter::Iterator::next(&mut __fsa_rules) else {
                break ::core::option::Option::None;
            };
            let __fsa_outcome: ::core::result::Result<_, #runtime::Miss> = match __fsa_rule {
                #(#cases)*
                _ => ::core::result::Result::Ok(#runtime::Found::new(0, 0, #runtime::Arm(0))),
            };
            match __fsa_outcome {
                ::core::result::Result::Ok(#found) => {
                    break ::core::option::Option::Some(#runtime::Found { arm: #runtime::Arm(__fsa_rule), ..#found });
                }
                #on_miss,
            }
        })
    }

    fn member(&mut self, member: &Strategy) -> TokenStream {
        let (site, fresh) = (self.site.clone(), self.fresh_scratch());
        let (constants, strategy::Site { scratch, tags, .. }): (&mut Constants, _) =
            (&mut self.constants, &site);
        let scratch = member.takes_scratch().then(|| code!(let #scratch = &mut #fresh;));
        let find = strategy::find(member, &site, constants);
        let Some(count) = member.tags() else { return code!(let _ = __fsa_groups; #scratch #find) };
        let declaration = strategy::declare_tags(&site, count, constants);
        code!(#scratch #declaration let __fsa_outcome = #find; #tags.copy_to(__fsa_groups); __fsa_outcome)
    }
}

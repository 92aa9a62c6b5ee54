//! The firmware's checks are only as good as their matchers.

use fsa_codegen::{Platform, matcher};
use fsa_compiler::Loop;
use quote::ToTokens;
use syn::{Item, Meta};

/// The attribute and the expansion of each matcher in `source`, without spaces.
fn expansions(source: &str) -> Vec<(String, String)> {
    let expand = |item: &Item| {
        let mut tokens = item.to_token_stream().into_iter();
        let attributes = syn::parse::Parser::parse2(
            syn::Attribute::parse_outer,
            tokens.by_ref().take(2).collect(),
        )
        .ok()?;
        let Meta::List(list) =
            &attributes.first().filter(|first| first.path().is_ident("dfa"))?.meta
        else {
            return None;
        };
        let expansion = matcher(list.tokens.clone(), tokens.collect(), Platform::BareMetal);
        Some((list.tokens.to_string().replace(' ', ""), expansion.to_string().replace(' ', "")))
    };
    syn::parse_file(source).unwrap().items.iter().filter_map(expand).collect()
}

#[test]
fn the_firmware_has_a_matcher_for_every_loop() {
    let mut all = expansions(include_str!("../../firmware/matchers/src/lib.rs"));
    all.extend(expansions(
        r#"#[dfa("a", search, engine = nfa)] const fn as_in_narrow(s: &str) -> bool;"#,
    ));
    let hosted_only = [Loop::FixedByVectors, Loop::Shifts, Loop::Pairs, Loop::BacktrackedGroups];
    for target in Loop::ALL.iter().filter(|target| !hosted_only.contains(target)) {
        let (engine, method, _) = target.spelling();
        let calls = |(_, code): &(_, String)| {
            code.contains(&format!("::{engine}::new")) && code.contains(&format!(".{method}"))
        };
        assert!(all.iter().any(calls), "no matcher calls {target:?}");
    }
    for part in ["Run(", "reverseDFA", ".token(", "register_0", "symbol_inside", "passesover"] {
        assert!(all.iter().any(|(_, code)| code.contains(part)), "no matcher has {part}");
    }
}

#[test]
fn the_firmware_checks_the_documented_stack() {
    let source = include_str!("../../firmware/images/src/bin/costs.rs");
    let limits = Vec::from_iter(expansions(source).into_iter().filter_map(|(attribute, code)| {
        Some((attribute.split_once("max_stack=")?.1.to_owned(), code))
    }));
    assert!(limits.len() >= 3);
    for (limit, code) in limits {
        let documented =
            code.split_once("atmost").and_then(|(_, rest)| rest.split_once("bytesona32-bit"));
        assert_eq!(documented.map(|figure| figure.0), Some(&limit[..]));
        assert!(source.contains(&format!("), {limit});")), "{limit} is not checked");
    }
}

//! The firmware's check is only as good as its matchers, so they must reach every engine.

use fsa_codegen::{Platform, matcher};
use quote::ToTokens;
use syn::{Item, Meta};

#[test]
fn the_firmware_has_a_matcher_for_every_engine() {
    let file = syn::parse_file(include_str!("../../firmware/matchers/src/lib.rs")).unwrap();
    let mut expansions = String::new();
    for item in file.items.iter().map(Item::to_token_stream) {
        let mut tokens = item.into_iter();
        let attribute = syn::parse::Parser::parse2(
            syn::Attribute::parse_outer,
            tokens.by_ref().take(2).collect(),
        );
        if let Ok([syn::Attribute { meta: Meta::List(list), .. }]) = attribute.as_deref()
            && list.path.is_ident("dfa")
        {
            expansions += &matcher(list.tokens.clone(), tokens.collect(), Platform::BareMetal)
                .to_string()
                .replace(' ', "");
        }
    }
    for engine in [
        "Compact<'static,false>",
        "Compact<'static,true>",
        "Table::new",
        "Whole::new",
        "FixedLength::new",
        "Run(",
        "Tagged::new",
        "BitParallel::new",
        "BitState",
        "Simulation::new",
        "DfaFinder",
        "NfaFinder",
        "Reverse(",
        "Prefilter::new",
        ".token(",
        "register_0",
        "symbol_inside",
    ] {
        assert!(expansions.contains(engine), "no matcher uses {engine}");
    }
}

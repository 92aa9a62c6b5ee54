//! What rust-analyzer gets. This is a program of its own, since the environment chooses it.

use fsa_codegen::{Platform, matcher};

#[test]
fn arms_stand_alone_and_outlive_a_mistake() {
    // SAFETY: this is the program's only test, so no other thread reads the environment.
    unsafe { std::env::set_var("RUST_ANALYZER_INTERNALS_DO_NOT_USE", "1") };
    let expand = |arms: &str| {
        let item = "fn length(s: &str) -> Option<usize>;".parse().unwrap();
        matcher(arms.parse().unwrap(), item, Platform::Hosted).to_string().replace(' ', "")
    };
    for (arms, body, has_error) in [
        (r#"word @ "[a-z]+" => word.len()"#, "word.len()", false),
        (r#""(?<word>[a-z]+)" => word."#, "word.}", true),
        (r#"word @ "(unclosed" => word.len()"#, "word.len()", true),
    ] {
        let code = expand(arms);
        assert_eq!((code.matches(body).count(), code.contains("compile_error")), (1, has_error));
        assert!(code.contains("letword:&") && !code.contains("__fsa_"), "{code}");
    }
}

//! Each mistake gets one error or warning, at its place. `TRYBUILD=overwrite` renews the expected text.

#[test]
fn diagnostics() {
    trybuild::TestCases::new().compile_fail("tests/errors/*.rs");
}

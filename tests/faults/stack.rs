//! A small stack is enough, in a debug build too.

use fsa::dfa;

#[dfa("(0|1(01*0)*1)+")]
fn by_shuffles(s: &str) -> bool;
#[dfa("(1{19}|a[b-z]0)*")]
fn by_paired_lanes(s: &str) -> bool;
#[dfa("(1{19}|abcdefghijklmnop)*")]
fn by_lanes(s: &str) -> Result<(), fsa::Error>;
#[dfa("[01a-cx-z_]*")]
fn by_runs(s: &str) -> bool;
#[dfa("(0|1(01*0)*1)+")]
struct Stream;
#[dfa("one|two|three|[0-9]{400}x", search)]
fn by_prefilter(s: &str) -> Option<&str>;

#[test]
fn vector_kernels_run_on_a_thread_of_24_kibibytes() {
    let run = || {
        let text = "11".repeat(19 * 10_000);
        assert!(by_shuffles(&text) && by_lanes(&text).is_ok() && by_runs(&text));
        assert!(by_paired_lanes(&text));
        assert_eq!(Stream::new().feed(text.as_bytes()), (text.len(), fsa::Step::Match(())));
        assert_eq!(by_prefilter(&text), None);
    };
    std::thread::Builder::new().stack_size(24 * 1024).spawn(run).unwrap().join().unwrap();
}

#[test]
fn max_stack_trades_passes_for_room() {
    #[dfa("(?<topic>.{1,128})/(?<key>.{1,128})=(?<value>.{1,128})" => [topic, key, value], max_stack = 10_000)]
    fn parts(s: &[u8]) -> Option<[&str; 3]>;

    assert_eq!(parts(b"a/b/c=d=e"), Some(["a/b", "c=d", "e"]));
}

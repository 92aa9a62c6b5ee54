//! No allocation, and a stack that does not grow with the input.

use fsa::{Error, dfa};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

struct Counting;

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

// SAFETY: every call goes on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[dfa(r"'([^\\']|\\.)*'")]
fn is_quoted(s: &str) -> bool;
#[dfa(r"'(?<inside>([^\\']|\\.)*)'" => inside, search)]
fn inside(s: &str) -> Option<&str>;
#[dfa(r"'(?<inside>([^\\']|\\.)*)'" => inside, search, engine = nfa)]
fn inside_by_nfa(s: &str) -> Option<&str>;
#[dfa(lex, r"'([^\\']|\\.)*'" => (), r"[^']" => continue)]
fn strings(s: &str) -> impl Iterator<Item = Result<(), Error>>;

#[test]
fn a_megabyte_on_a_small_stack_with_no_heap() {
    let run = || {
        let text = format!("'{}'", r"é\n".repeat(250_000));
        let before = ALLOCATIONS.get();
        assert!(before > 0 && is_quoted(&text));
        assert_eq!(
            [inside(&text), inside_by_nfa(&text)].map(|inside| inside.map(str::len)),
            [Some(1_000_000); 2]
        );
        assert_eq!(strings(&text).flatten().count(), 1);
        assert_eq!(strings(&text[..text.len() - 1]).count(), 1);
        assert_eq!(ALLOCATIONS.get(), before);
    };
    std::thread::Builder::new().stack_size(64 * 1024).spawn(run).unwrap().join().unwrap();
}

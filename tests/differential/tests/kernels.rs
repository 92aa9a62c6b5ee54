//! Every kernel against the plain table loop, at every length and alignment, with each instruction
//! set, on input that touches unreadable memory.

#![cfg(unix)]

use fsa_automata::__private::Mode;
use fsa_differential::kernels::Rivals;
use fsa_differential::random::Random;
use fsa_differential::shapes::{SEARCH_SHAPES, Shape, WHOLE_SHAPES};

/// Readable memory between two guard pages.
struct Guarded(&'static mut [u8]);

impl Guarded {
    /// A multiple of every page size in use.
    const PAGE: usize = 1 << 19;

    fn new() -> Self {
        // SAFETY: a fresh mapping that is never unmapped, of which the middle is made accessible.
        unsafe {
            let base = libc::mmap(
                std::ptr::null_mut(),
                3 * Self::PAGE,
                libc::PROT_NONE,
                libc::MAP_PRIVATE | libc::MAP_ANON,
                -1,
                0,
            );
            assert_ne!(base, libc::MAP_FAILED);
            let middle = base.byte_add(Self::PAGE);
            assert_eq!(libc::mprotect(middle, Self::PAGE, libc::PROT_READ | libc::PROT_WRITE), 0);
            Self(std::slice::from_raw_parts_mut(middle.cast(), Self::PAGE))
        }
    }

    fn place(&mut self, input: &[u8], start: usize) -> &[u8] {
        let place = &mut self.0[start..start + input.len()];
        place.copy_from_slice(input);
        place
    }
}

fn compare(shape: &Shape, mode: Mode, inputs: &[Vec<u8>]) {
    let mut memory = Guarded::new();
    for rivals in Rivals::all(shape, mode) {
        let mut matched = 0;
        for (index, input) in inputs.iter().enumerate() {
            rivals.compare(memory.place(input, index % 65));
            matched +=
                usize::from(rivals.compare(memory.place(input, Guarded::PAGE - input.len())));
        }
        assert!(
            0 < matched && matched < inputs.len(),
            "{} matched {matched} inputs",
            shape.pattern
        );
    }
}

/// Every length to past the widest unrolled loop, then a few that reach the long-input kernels.
fn lengths() -> impl Iterator<Item = usize> {
    (0..300).chain([1000, 4095, 9000, 20_000, 40_001, 300_000])
}

#[test]
fn whole_input_kernels() {
    let mut random = Random(1);
    for shape in WHOLE_SHAPES {
        let mut inputs = Vec::from_iter(lengths().map(|length| shape.input(length, &mut random)));
        for mut input in inputs.clone().into_iter().filter(|input| !input.is_empty()) {
            let at = random.below(input.len());
            input[at] = random.pick(b"\0\xFF\n!0a;-");
            inputs.extend([input[..at].to_vec(), input]);
        }
        compare(shape, Mode::Whole, &inputs);
    }
}

#[test]
fn search_kernels() {
    let mut random = Random(2);
    for shape in SEARCH_SHAPES {
        let inputs =
            Vec::from_iter(lengths().chain(0..300).map(|length| shape.input(length, &mut random)));
        compare(shape, Mode::Search, &inputs);
    }
}

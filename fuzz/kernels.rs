//! The vector kernels agree with the plain table loop, and read nothing outside their input.

#![no_main]

use fsa_differential::kernels::Rivals;
use fsa_differential::random::Random;
use fsa_differential::shapes::{self, Shape};
use std::sync::LazyLock;

static SHAPES: LazyLock<Vec<(&Shape, Vec<Rivals>)>> =
    LazyLock::new(|| shapes::SHAPES.iter().map(|shape| (shape, Rivals::all(shape))).collect());

// A shape, a seed and a length give an input that reaches the kernel. The rest spoils it.
libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [shape, seed, length, scale, edits @ ..] = data else { return };
    let (shape, rivals) = &SHAPES[usize::from(*shape) % SHAPES.len()];
    let length = usize::from(*length) << scale.leading_ones().min(6);
    let mut input = shape.input(length, &mut Random(u64::from(*seed)));
    for &[low, high, byte] in edits.as_chunks().0 {
        let at = usize::from(u16::from_le_bytes([low, high])) % (input.len() + 1);
        input.splice(at..input.len().min(at + 1), (byte != 0).then_some(byte));
    }
    // With no spare capacity, the sanitizer guards the very next byte.
    let input = input.into_boxed_slice();
    rivals.iter().for_each(|rivals| rivals.compare(&input));
});

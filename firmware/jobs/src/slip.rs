//! SLIP, byte by byte. Each output byte goes to one function, as it would to a port.

use images::slip::{Stuff, Unstuff};

#[inline(never)]
fn send(sum: &mut u32, byte: u8) {
    *sum += u32::from(byte);
}

pub fn stuff_by_stream(input: &[u8]) -> u32 {
    let (mut stream, mut sum) = (Stuff::new(), 0);
    for &byte in input {
        stream.push(byte).unwrap_or_default().iter().for_each(|&byte| send(&mut sum, byte));
    }
    sum
}

pub fn stuff_by_match(input: &[u8]) -> u32 {
    let mut sum = 0;
    for &byte in input {
        let last = match byte {
            0xC0 | 0xDB => {
                send(&mut sum, 0xDB);
                if byte == 0xC0 { 0xDC } else { 0xDD }
            }
            other => other,
        };
        send(&mut sum, last);
    }
    sum
}

pub fn unstuff_by_stream(input: &[u8]) -> u32 {
    let (mut stream, mut sum) = (Unstuff::new(), 0);
    for &byte in input {
        let Some(output) = stream.push(byte) else { return 0 };
        output.iter().for_each(|&byte| send(&mut sum, byte));
    }
    if stream.finish().is_some() { sum } else { 0 }
}

pub fn unstuff_by_match(input: &[u8]) -> u32 {
    let (mut is_escaped, mut sum) = (false, 0);
    for &byte in input {
        match (core::mem::take(&mut is_escaped), byte) {
            (false, 0xDB) => is_escaped = true,
            (true, 0xDC) => send(&mut sum, 0xC0),
            (true, 0xDD) => send(&mut sum, 0xDB),
            (true, _) | (false, 0xC0) => return 0,
            (false, other) => send(&mut sum, other),
        }
    }
    if is_escaped { 0 } else { sum }
}

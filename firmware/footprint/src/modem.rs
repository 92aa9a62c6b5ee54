//! The values of a modem's replies, byte by byte.

use fsa::Step;
use images::replies::{Replies, Reply};
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till};
use nom::character::complete::{u8, u16};
use nom::combinator::opt;
use nom::sequence::{delimited, preceded, separated_pair, terminated};
use nom::{IResult, Parser};

fn value(reply: Reply<'_>) -> u32 {
    match reply {
        Reply::Ok => 1,
        Reply::Ring => 2,
        Reply::Error(code) => code.unwrap_or(3).into(),
        Reply::Signal { rssi, ber } => u32::from(rssi) + u32::from(ber),
        Reply::Registration(number) | Reply::Message { index: number } => number.into(),
        Reply::Operator(name) => name.len() as u32,
        Reply::Data(length) => length.into(),
    }
}

#[inline(always)]
fn push(replies: &mut Replies, byte: u8) -> u32 {
    if let Step::Match(Ok(reply)) = replies.push(byte) { value(reply) } else { 0 }
}

pub fn by_stream(input: &[u8]) -> u32 {
    let mut replies = Replies::new();
    input.iter().map(|&byte| push(&mut replies, byte)).sum()
}

/// The same, with each byte in a call that the trace shows.
pub fn by_calls(input: &[u8]) -> u32 {
    #[unsafe(no_mangle)]
    #[inline(never)]
    fn on_byte(replies: &mut Replies, byte: u8) -> u32 {
        push(replies, byte)
    }
    let mut replies = Replies::new();
    input.iter().map(|&byte| on_byte(&mut replies, byte)).sum()
}

fn reply(line: &[u8]) -> IResult<&[u8], Reply<'_>, ()> {
    let lines = alt((
        tag("OK").map(|_| Reply::Ok),
        preceded((opt(tag("+CME ")), tag("ERROR")), opt(preceded(tag(": "), u16)))
            .map(Reply::Error),
        tag("RING").map(|_| Reply::Ring),
        preceded(tag("+CSQ: "), separated_pair(u8, tag(","), u8))
            .map(|(rssi, ber)| Reply::Signal { rssi, ber }),
        preceded(tag("+CREG: "), u8).map(Reply::Registration),
        delimited(tag("+COPS: \""), take_till(|byte| byte == b'"'), tag("\"")).map(Reply::Operator),
        preceded(tag("+CMTI: \"SM\","), u8).map(|index| Reply::Message { index }),
    ));
    terminated(lines, tag("\r\n"))
        .or(delimited(tag("+IPD,"), u16, tag(":")).map(Reply::Data))
        .parse(line)
}

pub fn by_nom(input: &[u8]) -> u32 {
    let (mut line, mut length, mut sum) = ([0; 64], 0, 0);
    for &byte in input {
        if let Some(place) = line.get_mut(length) {
            (*place, length) = (byte, length + 1);
        }
        if matches!(byte, b'\n' | b':') {
            let parsed = reply(line.get(..length).unwrap_or_default());
            length = if parsed.is_ok() || byte == b'\n' { 0 } else { length };
            sum += parsed.map_or(0, |(_, reply)| value(reply));
        }
    }
    sum
}

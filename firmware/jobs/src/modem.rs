//! The values of a modem's replies, byte by byte.

use crate::{Line, Receiver, receiver};
use fsa::dfa;
pub use images::replies::Replies;
use images::replies::Reply;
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

/// The same replies, anywhere in noise.
#[dfa(search, output = Reply<'_>, buffer = 64,
    "OK\r\n" => Reply::Ok,
    r"ERROR(?:: (?<code>\d+))?\r\n" => Reply::Error(code),
    "RING\r\n" => Reply::Ring,
    r"\+CSQ: (?<rssi>\d+),(?<ber>\d+)\r\n" => Reply::Signal { rssi, ber },
    r"\+CREG: (?<status>\d+)\r\n" => Reply::Registration(status),
    r#"\+COPS: "(?<name>[^"\r\n]*)"\r\n"# => Reply::Operator(name),
    r#"\+CMTI: "SM",(?<index>\d+)\r\n"# => Reply::Message { index },
    r"\+IPD,(?<length>\d+):" => Reply::Data(length),
)]
pub struct Searched;

receiver!(Replies, value);
receiver!(Searched, value);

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

pub struct ByNom(Line<64>);

impl Receiver for ByNom {
    fn start() -> Self {
        Self(Line::EMPTY)
    }

    #[inline(always)]
    fn take(&mut self, byte: u8) -> u32 {
        self.0.push(byte);
        if !matches!(byte, b'\n' | b':') {
            return 0;
        }
        let parsed = reply(self.0.bytes()).map(|(_, reply)| value(reply));
        if parsed.is_ok() || byte == b'\n' {
            self.0.end();
        }
        parsed.unwrap_or(0)
    }
}

//! Sixteen replies of a cellular modem, after 3GPP TS 27.007 and 27.005, and u-blox's commands for sockets.

use crate::{Line, Receiver, receiver};
use atat::atat_derive::{AtatResp, AtatUrc};
use atat::{AtDigester, AtatUrc, DigestResult, Digester, InternalError};
use fsa::dfa;
use heapless::String;

#[dfa(stream = Replies, frames, resync_after = "\n")]
pub enum Reply<'a> {
    #[dfa("OK\r\n")]
    Ok,
    #[dfa("ERROR\r\n")]
    Error,
    #[dfa(r"\+CME ERROR: (\d{1,3})\r\n")]
    Equipment(u16),
    #[dfa("RING\r\n")]
    Ring,
    #[dfa(r"\+CSQ: (\d{1,2}),(\d{1,2})\r\n")]
    Signal(u8, u8),
    #[dfa(r"\+CREG: (\d)\r\n")]
    Network(u8),
    #[dfa(r"\+CGREG: (\d)\r\n")]
    Packets(u8),
    #[dfa(r"\+CEREG: (\d)\r\n")]
    Lte(u8),
    #[dfa(r"\+CGATT: (\d)\r\n")]
    Attached(u8),
    #[dfa(r#"\+CMTI: "(\w{2})",(\d{1,3})\r\n"#)]
    Message(&'a [u8], u16),
    #[dfa(r#"\+CLIP: "([+\d]{1,20})",(\d{1,3})\r\n"#)]
    Caller(&'a [u8], u8),
    #[dfa(r#"\+COPS: (\d),\d,"([^"\n]{1,24})"\r\n"#)]
    Operator(u8, &'a [u8]),
    #[dfa(r"\+CTZV: (-?\d{1,2})\r\n")]
    Zone(i8),
    #[dfa(r"\+CBC: (\d),(\d{1,3})\r\n")]
    Battery(u8, u8),
    #[dfa(r"\+UUSORD: (\d),(\d{1,4})\r\n")]
    Readable(u8, u16),
    #[dfa(r"\+UUSOCL: (\d)\r\n")]
    Closed(u8),
}

/// The kind of reply, and its numbers.
fn sum(kind: u32, first: usize, second: usize) -> u32 {
    (kind << 16) + (first + 3 * second) as u32
}

receiver!(Replies, |reply| match reply {
    Reply::Ok => sum(1, 0, 0),
    Reply::Error => sum(2, 0, 0),
    Reply::Equipment(code) => sum(3, code.into(), 0),
    Reply::Ring => sum(4, 0, 0),
    Reply::Signal(rssi, ber) => sum(5, rssi.into(), ber.into()),
    Reply::Network(status) => sum(6, status.into(), 0),
    Reply::Packets(status) => sum(7, status.into(), 0),
    Reply::Lte(status) => sum(8, status.into(), 0),
    Reply::Attached(state) => sum(9, state.into(), 0),
    Reply::Message(store, index) => sum(10, store.len(), index.into()),
    Reply::Caller(number, kind) => sum(11, number.len(), kind.into()),
    Reply::Operator(mode, name) => sum(12, mode.into(), name.len()),
    Reply::Zone(quarters) => sum(13, usize::from(quarters as u8), 0),
    Reply::Battery(state, charge) => sum(14, state.into(), charge.into()),
    Reply::Readable(socket, length) => sum(15, socket.into(), length.into()),
    Reply::Closed(socket) => sum(16, socket.into(), 0),
});

macro_rules! responses {
    ($($name:ident { $($field:ident: $type:ty),* })*) => {$(
        #[derive(Clone, AtatResp)]
        pub struct $name { $(pub $field: $type),* }
    )*};
}

responses! {
    One { number: u8 }
    Two { first: u8, second: u8 }
    Message { store: String<2>, index: u16 }
    Caller { number: String<20>, kind: u8 }
    Operator { mode: u8, format: u8, name: String<24> }
    Zone { quarters: i8 }
    Readable { socket: u8, length: u16 }
}

#[derive(Clone, AtatUrc)]
enum Urc {
    #[at_urc("RING")]
    Ring,
    #[at_urc("+CSQ")]
    Signal(Two),
    #[at_urc("+CREG")]
    Network(One),
    #[at_urc("+CGREG")]
    Packets(One),
    #[at_urc("+CEREG")]
    Lte(One),
    #[at_urc("+CGATT")]
    Attached(One),
    #[at_urc("+CMTI")]
    Message(Message),
    #[at_urc("+CLIP")]
    Caller(Caller),
    #[at_urc("+COPS")]
    Operator(Operator),
    #[at_urc("+CTZV")]
    Zone(Zone),
    #[at_urc("+CBC")]
    Battery(Two),
    #[at_urc("+UUSORD")]
    Readable(Readable),
    #[at_urc("+UUSOCL")]
    Closed(One),
}

fn value(urc: Urc) -> u32 {
    match urc {
        Urc::Ring => sum(4, 0, 0),
        Urc::Signal(Two { first, second }) => sum(5, first.into(), second.into()),
        Urc::Network(One { number }) => sum(6, number.into(), 0),
        Urc::Packets(One { number }) => sum(7, number.into(), 0),
        Urc::Lte(One { number }) => sum(8, number.into(), 0),
        Urc::Attached(One { number }) => sum(9, number.into(), 0),
        Urc::Message(Message { store, index }) => sum(10, store.len(), index.into()),
        Urc::Caller(Caller { number, kind }) => sum(11, number.len(), kind.into()),
        Urc::Operator(Operator { mode, name, .. }) => sum(12, mode.into(), name.len()),
        Urc::Zone(Zone { quarters }) => sum(13, usize::from(quarters as u8), 0),
        Urc::Battery(Two { first, second }) => sum(14, first.into(), second.into()),
        Urc::Readable(Readable { socket, length }) => sum(15, socket.into(), length.into()),
        Urc::Closed(One { number }) => sum(16, number.into(), 0),
    }
}

/// The digester alone, with none of the channels around it. It is asked only at the end of a line.
pub struct ByAtat(Line<64>);

impl Receiver for ByAtat {
    fn start() -> Self {
        Self(Line::EMPTY)
    }

    #[inline(always)]
    fn take(&mut self, byte: u8) -> u32 {
        self.0.push(byte);
        if byte != b'\n' || self.0.length <= 2 {
            return 0;
        }
        let (found, used) = AtDigester::<Urc>::new().digest(self.0.bytes());
        let found = match found {
            DigestResult::Urc(text) => Urc::parse(text).map_or(0, value),
            DigestResult::Response(Ok(_)) => sum(1, 0, 0),
            DigestResult::Response(Err(InternalError::CmeError(code))) => {
                sum(3, u16::from(code).into(), 0)
            }
            DigestResult::Response(Err(_)) => sum(2, 0, 0),
            DigestResult::Prompt(_) | DigestResult::None => 0,
        };
        for from in used..self.0.length.min(64) {
            self.0.bytes[(from - used) % 64] = self.0.bytes[from];
        }
        self.0.length -= used;
        found
    }
}

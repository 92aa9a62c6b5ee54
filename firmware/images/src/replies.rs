//! Eight replies of a modem, asked for or not.

use fsa::dfa;

pub enum Reply<'a> {
    Ok,
    Error(Option<u16>),
    Ring,
    Signal {
        rssi: u8,
        ber: u8,
    },
    Registration(u8),
    Operator(&'a [u8]),
    Message {
        index: u8,
    },
    /// This many bytes of payload follow.
    Data(u16),
}

#[dfa(frames, resync_after = "\n", output = Reply<'_>, buffer = 53,
    "OK\r\n" => Reply::Ok,
    r"(?:\+CME )?ERROR(?:: (?<code>\d+))?\r\n" => Reply::Error(code),
    "RING\r\n" => Reply::Ring,
    r"\+CSQ: (?<rssi>\d+),(?<ber>\d+)\r\n" => Reply::Signal { rssi, ber },
    r"\+CREG: (?<status>\d+)\r\n" => Reply::Registration(status),
    r#"\+COPS: "(?<name>[^"\n]*)"\r\n"# => Reply::Operator(name),
    r#"\+CMTI: "SM",(?<index>\d+)\r\n"# => Reply::Message { index },
    r"\+IPD,(?<length>\d+):" => Reply::Data(length),
)]
pub struct Replies;

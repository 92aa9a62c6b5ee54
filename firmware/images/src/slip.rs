//! SLIP's escapes (RFC 1055), both ways from one definition.

use fsa::dfa;

pub const END: u8 = 0xC0;

fsa::pattern!(STUFF = (b"\xC0".to(b"\xDB\xDC") | b"\xDB".to(b"\xDB\xDD")).everywhere());
fsa::assert_disjoint!(STUFF!().range(), br"(?s).*\xC0.*", bytes);

#[dfa(STUFF!())]
pub struct Stuff;

#[dfa(STUFF!().inverse())]
pub struct Unstuff;

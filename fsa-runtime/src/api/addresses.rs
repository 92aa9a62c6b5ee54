//! The addresses of `core::net`, as its own parser reads them. That one needs UTF-8, and has panic paths.

use super::FromCapture;
use super::convert::{Unfit, conversion};
use super::numbers::magnitude;
use core::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use core::ops::Range;

/// What stands before the first `byte`, and after it if there is one.
fn cut(text: &[u8], byte: u8) -> (&[u8], Option<&[u8]>) {
    let at = text.iter().position(|&own| own == byte).unwrap_or(text.len());
    (text.get(..at).unwrap_or(text), text.get(at.wrapping_add(1)..))
}

fn v4(text: &[u8]) -> Option<Ipv4Addr> {
    let (mut bits, mut rest) = (0, Some(text));
    for _ in 0..4 {
        let digits;
        (digits, rest) = cut(rest?, b'.');
        // A leading zero means octal to some programs.
        let octet = magnitude::<10>(digits).filter(|_| !matches!(digits, [b'0', _, ..]))?;
        bits = bits << 8 | u32::from(u8::try_from(octet).ok()?);
    }
    rest.is_none().then_some(Ipv4Addr::from_bits(bits))
}

/// The groups on one side of `::`, and their bits. Only the last two of an address may be written as in IPv4.
fn groups(text: &[u8], is_last: bool) -> Option<(u128, u32)> {
    let (mut bits, mut width, mut rest) = (0_u128, 0, Some(text).filter(|text| !text.is_empty()));
    while let Some(text) = rest.filter(|_| width <= u128::BITS) {
        let digits;
        (digits, rest) = cut(text, b':');
        let (value, own) = match v4(digits).filter(|_| is_last && rest.is_none()) {
            Some(address) => (address.to_bits(), u32::BITS),
            None => (magnitude::<16>(digits).filter(|_| digits.len() <= 4)?, u16::BITS),
        };
        (bits, width) = (bits.unbounded_shl(own) | u128::from(value), width.saturating_add(own));
    }
    Some((bits, width))
}

fn v6(text: &[u8]) -> Option<Ipv6Addr> {
    let Some(gap) = text.iter().zip(text.get(1..)?).position(|pair| pair == (&b':', &b':')) else {
        return groups(text, true).filter(|all| all.1 == u128::BITS).map(|all| all.0.into());
    };
    let (head, tail) =
        (groups(text.get(..gap)?, false)?, groups(text.get(gap..)?.get(2..)?, true)?);
    let after = u128::BITS.checked_sub(head.1).filter(|&after| after > tail.1)?;
    Some((head.0.unbounded_shl(after) | tail.0).into())
}

fn port(digits: &[u8]) -> Option<u16> {
    magnitude::<10>(digits)?.try_into().ok()
}

fn socket_v4(text: &[u8]) -> Option<SocketAddrV4> {
    let (host, digits) = cut(text, b':');
    Some(SocketAddrV4::new(v4(host)?, port(digits?)?))
}

fn socket_v6(text: &[u8]) -> Option<SocketAddrV6> {
    let [b'[', text @ ..] = text else { return None };
    let (host, Some([b':', digits @ ..])) = cut(text, b']') else { return None };
    let (host, scope) = cut(host, b'%');
    Some(SocketAddrV6::new(v6(host)?, port(digits)?, 0, scope.map_or(Some(0), magnitude::<10>)?))
}

fn either(text: &[u8]) -> Option<IpAddr> {
    v4(text).map(IpAddr::V4).or_else(|| v6(text).map(IpAddr::V6))
}

fn either_socket(text: &[u8]) -> Option<SocketAddr> {
    socket_v4(text).map(SocketAddr::V4).or_else(|| socket_v6(text).map(SocketAddr::V6))
}

macro_rules! addresses {
    ($($address:ty = $read:ident,)*) => {$(
        conversion!('a, $address, Unfit, [str, [u8]], |text, _| $read(text.as_ref()).ok_or(Unfit));
    )*};
}

addresses! {
    Ipv4Addr = v4,
    Ipv6Addr = v6,
    IpAddr = either,
    SocketAddrV4 = socket_v4,
    SocketAddrV6 = socket_v6,
    SocketAddr = either_socket,
}

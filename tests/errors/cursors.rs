use fsa::{Cursor, Error, dfa};

#[dfa("a")]
fn no_mode(input: &mut Cursor<'_>) -> bool;

#[dfa(prefix, "a")]
fn shared(input: &Cursor<'_>) -> bool;

#[dfa(prefix, "a")]
fn by_value(input: Cursor<'_>) -> bool;

#[dfa(search, "a" => 1)]
fn iterator(input: &mut Cursor<'_>) -> impl Iterator<Item = u8>;

#[dfa(lex, "a" => 1)]
fn no_end(input: &mut Cursor<'_>) -> Result<u8, Error>;

#[dfa(lex, "a" => 1)]
fn no_error(input: &mut Cursor<'_>) -> Option<u8>;

#[dfa(prefix, "a")]
const fn constant(input: &mut Cursor<'_>) -> bool;

#[dfa(prefix, "a")]
fn characters(input: &mut Cursor<'_, [char]>) -> bool;

fn main() {}

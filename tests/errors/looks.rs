use fsa::{Cursor, dfa};

#[dfa(search, "a".not_followed_by("b"))]
struct Trailing;

#[dfa(frames, resync_after = "\n", "a(?=bc)b")]
struct Frames;

#[dfa(search, "(?<=a(?=bc))bcd")]
struct Mixed;

#[dfa(search, output = u8, "(?<=key *)(?<n>[0-9]);" => n)]
struct UnboundedPast;

#[dfa(search, output = u8, buffer = 4, "(?<==)(?<n>[0-9]+);" => n)]
struct UnboundedMatch;

#[dfa(search, output = u8, r"(?<==)(?<n>[0-9])\b" => n)]
struct Late;

#[dfa(search, "(?=(?<next>[0-9]))" => next)]
fn sealed(s: &str) -> Option<u8>;

#[dfa(search, "x(?!.*a.{20}b)")]
fn exponential(s: &[u8]) -> bool;

#[dfa(search, "(?!a(?!a(?!a(?!a(?!a(?!a(?!a(?!a(?!a)))))))))")]
fn deep(s: &str) -> bool;

#[dfa(search, "(?>(?:a*|b)*)c")]
fn empty_loop(s: &str) -> bool;

#[dfa(prefix, "a(?=b{200}c*d)")]
fn no_room(input: &mut Cursor<'_>) -> bool;

#[dfa(r"(a)\1")]
fn back_reference(s: &str) -> bool;

#[dfa(r"(a)?(?(1)b|c)")]
fn conditional(s: &str) -> bool;

#[dfa(r"\((?:a|(?R))*\)", syntax = pcre)]
fn recursion(s: &str) -> bool;

#[dfa(r"\{\w+}\Z")]
fn pasted(s: &str) -> bool;

#[dfa(r"(?x) \Q(\E  [z-a]++  # the carets are under the user's own text", syntax = pcre)]
fn range(s: &str) -> bool;

#[dfa(r"key=\K\w+", syntax = pcre)]
fn keep(s: &str) -> bool;

#[dfa(r"b|\Ga", search, syntax = pcre)]
fn resumed(s: &str) -> impl Iterator<Item = &str>;

#[dfa("a", syntax = perl)]
fn unknown(s: &str) -> bool;

#[deny(deprecated)]
#[dfa("[a-z]++!")]
fn possessive(s: &str) -> bool;

fn main() {}

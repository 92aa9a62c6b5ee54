use fsa::dfa;

#[dfa("ab(c|d")]
fn unclosed(s: &str) -> bool;

#[dfa(r"(a)\1")]
fn back_reference(s: &str) -> bool;

#[dfa("[aé]")]
fn wide_class(s: &[u8]) -> bool;

#[dfa(r"(?-u)\xFF")]
fn not_text(s: &str) -> bool;

#[dfa(r"(?u)\bé")]
struct WideBoundary;

#[dfa(r"\p{Klingon}", search)]
fn iterator(s: &str) -> impl Iterator<Item = &str>;

#[dfa("a{3,1}")]
struct Stream;

#[dfa("(?<n>a)|(?<n>b)")]
fn one_name_twice(s: &str) -> bool;

#[dfa("x.{n}")]
fn named_count(s: &str) -> bool;

macro_rules! wrapped {
    ($pattern:expr) => {
        #[dfa($pattern)]
        fn in_macro(s: &str) -> bool;
    };
}
wrapped!("*a");

fn main() {
    let _: [bool; 4] = [unclosed(""), look_ahead(""), back_reference(""), wide_class(b"")];
    let _: [bool; 2] = [not_text(""), in_macro("")];
    let _ = WideBoundary::new().push(0);
    let _: usize = iterator("").count();
    let _ = Stream::new().push(0);
}

fn main() {
    let line = "a";
    let _: u8 = fsa::switch!(line, "a" => 1);
    let _: u8 = fsa::switch!(line, "a");
    let _: u8 = fsa::switch!(line, lex, "a" => 1, _ => 2);
    let _: u8 = fsa::switch!(line, "(a" => 1, _ => 2);
    if fsa::is_match!(line, "a" => true) {}
    if fsa::is_match!("a") {}
    if fsa::is_match!(line.as_bytes(), "a") {}
}

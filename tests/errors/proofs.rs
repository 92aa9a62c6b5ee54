fsa::assert_equivalent!("(ab)*", "(ab)+");
fsa::assert_subset!(r"\d+", "[0-9]+");
fsa::assert_disjoint!("[^a]{2}", r"[\x00-z]+", bytes);
fsa::assert_equivalent!("a");

fn main() {}

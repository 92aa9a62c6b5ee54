//! The source of a matcher for a rule set. The build script and the section `sets` share it.

/// Any number of rules like `messages`. Past their own number, each has the first half of the words of one
/// message and the second half of another, so that their literals overlap more than real ones do.
pub fn like(messages: &[String], count: usize) -> Vec<String> {
    let words = |index: usize| Vec::from_iter(messages[index % messages.len()].split(' '));
    let rule = |index: usize| {
        let (head, tail) = (words(index), words(index + 7 * (index / messages.len())));
        [&head[..head.len() / 2], &tail[tail.len() / 2..]].concat().join(" ")
    };
    (0..count).map(rule).collect()
}

/// The function `rules`, which gives the number of each that matches.
pub fn which_match(rules: &[String], input: &str, options: &str) -> String {
    let arms = rules.iter().enumerate().map(|(number, rule)| format!("{rule:?} => {number},\n"));
    format!(
        "#[fsa::dfa(each, search, {options} {})] pub fn rules(input: &{input}) -> impl Iterator<Item = usize>;",
        String::from_iter(arms)
    )
}

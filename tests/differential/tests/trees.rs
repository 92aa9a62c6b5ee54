//! Inclusions between real tree automata, with their recorded answers.

use fsa_trees::BottomUp;

/// From the tests of libvata, by Ondřej Lengál and others.
#[test]
#[cfg_attr(not(has_data), ignore = "FSA_DATA is not set")]
fn recorded_inclusions() {
    let folder = std::path::Path::new(&std::env::var_os("FSA_DATA").unwrap()).join("trees");
    let read = |name: &str| std::fs::read_to_string(folder.join(name)).unwrap();
    let answers = read("subset.txt");
    assert!(answers.lines().count() > 0);
    for line in answers.lines() {
        let words = Vec::from_iter(line.split(' '));
        let [first, second] = [0, 1].map(|word| read(words[word]).parse::<BottomUp>().unwrap());
        let outside = first.tree_outside(&second).unwrap();
        assert_eq!(outside.is_none(), words[2] == "1", "{line}");
        assert!(outside.iter().all(|term| first.accepts(term) && !second.accepts(term)));
    }
}

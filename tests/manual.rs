//! The manual's links lead somewhere, both in the repository and in rustdoc, and its reference leaves nothing out.

use std::fs;
use std::path::{Path, PathBuf};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(root().join(path)).unwrap()
}

fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let each = |path: PathBuf| if path.is_dir() { files(&path, extension) } else { vec![path] };
    paths
        .flat_map(each)
        .filter(|path| path.extension().is_some_and(|own| own == extension))
        .collect()
}

/// The text outside code, which ends at as many backticks as opened it.
fn prose(page: &str) -> String {
    let (mut text, mut opened_by) = (Vec::new(), None);
    for run in page.as_bytes().chunk_by(|&left, &right| (left == b'`') == (right == b'`')) {
        match opened_by {
            None if run[0] == b'`' => opened_by = Some(run),
            None => text.extend(run),
            Some(backticks) if backticks == run => opened_by = None,
            Some(_) => {}
        }
    }
    assert_eq!(opened_by, None, "code is left open");
    String::from_utf8(text).unwrap()
}

fn between<'a>(text: &'a str, open: &'a str, close: char) -> impl Iterator<Item = &'a str> {
    text.split(open).skip(1).filter_map(move |rest| Some(rest.split_once(close)?.0))
}

fn anchors(page: &str) -> impl Iterator<Item = String> {
    let headings = page.lines().filter_map(|line| line.strip_prefix('#')?.split_once(' '));
    let is_kept = |symbol: &char| symbol.is_alphanumeric() || *symbol == '-';
    headings.map(move |(_, title)| {
        title.to_lowercase().replace(' ', "-").chars().filter(is_kept).collect()
    })
}

#[test]
fn every_link_has_a_target() {
    let (for_rustdoc, mut links) = (read("src/links.md"), 0);
    let others = ["README.md", "ARCHITECTURE.md", "CONTRIBUTING.md"].map(|name| root().join(name));
    for path in files(&root().join("docs"), "md").into_iter().chain(others) {
        let text = prose(&read(&path));
        for label in between(&text, "][", ']') {
            let (page, anchor) = label.split_at(label.find('#').unwrap_or(label.len()));
            let module = format!("manual::{}", page.replace('-', "_"));
            let item = if page == "reference" { "dfa" } else { &module };
            assert!(text.contains(&format!("[{label}]: {page}.md{anchor}\n")), "{path:?}: {label}");
            assert!(
                for_rustdoc.contains(&format!("[{label}]: crate::{item}{anchor}\n")),
                "{label}"
            );
        }
        let targets = between(&text, "](", ')').chain(between(&text, "]: ", '\n'));
        for target in targets.filter(|target| !target.starts_with("https:")) {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let file = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            assert!(file.exists(), "{path:?}: {target}");
            assert!(
                anchor.is_empty() || anchors(&read(file)).any(|own| own == anchor),
                "{path:?}: {target}"
            );
            links += 1;
        }
    }
    assert!(links > 80, "{links}");
}

#[test]
fn the_reference_has_every_option_and_warning() {
    let (reference, options) =
        (read("docs/reference.md"), read("fsa-codegen/src/parse/options.rs"));
    let arms = options
        .lines()
        .filter(|line| line.trim_start().starts_with('"'))
        .filter_map(|line| line.split_once(" => "));
    let mut names = Vec::from_iter(arms.flat_map(|arm| arm.0.split('"').skip(1).step_by(2)));
    let sources = String::from_iter(files(&root().join("fsa-codegen/src"), "rs").iter().map(read));
    let is_warning = |word: &&str| {
        let is_other = ["CARGO", "FSA", "IS_", "RUST"].iter().any(|start| word.starts_with(start));
        word.contains('_')
            && word.len() > 5
            && !is_other
            && word.bytes().all(|byte| matches!(byte, b'A'..=b'Z' | b'_'))
    };
    names.extend(sources.split('"').filter(is_warning));
    assert!(names.len() > 30, "{names:?}");
    for name in names {
        assert!(
            [" ", "`"].iter().any(|end| reference.contains(&format!("`{name}{end}"))),
            "{name}"
        );
    }
}

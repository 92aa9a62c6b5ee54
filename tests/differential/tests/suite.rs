//! The `regex` crate's test suite through the real macro, with both `optimize` settings and with
//! the NFA engine. `FSA_DATA` names the folder that holds `regex-suite`.

#![allow(deprecated, reason = "some cases match nothing, or take much stack")]
#![allow(clippy::useless_conversion, reason = "one template writes every matcher")]

use fsa_compiler::{Input, Pattern};
use fsa_differential::question::Match;
use std::collections::BTreeMap;
use std::io::Write;

type Function = fn(&[u8]) -> Vec<Match>;
type Case = fn() -> (&'static str, Check);

#[allow(dead_code, reason = "there are no cases without the data")]
enum Check {
    Finds {
        haystack: &'static [u8],
        limit: usize,
        expected: Vec<Match>,
        matchers: &'static [(&'static str, Function)],
    },
    Refused(&'static [&'static str], Input),
    Skipped(&'static str),
}

static CASES: &[Case] = include!(concat!(env!("OUT_DIR"), "/suite.rs"));

#[test]
#[cfg_attr(not(has_data), ignore = "FSA_DATA is not set")]
fn regex_suite() {
    // Written past the test harness, which would hide it.
    let report = |line: String| writeln!(std::io::stderr(), "regex suite: {line}").unwrap();
    let (mut passed, mut skipped) = (0, BTreeMap::new());
    for (name, check) in CASES.iter().map(|case| case()) {
        match check {
            Check::Skipped(reason) => {
                *skipped.entry(reason).or_insert(0) += 1;
                continue;
            }
            Check::Refused(patterns, input) => assert!(
                patterns.iter().any(|pattern| Pattern::new(pattern, input).is_err()),
                "{name}"
            ),
            Check::Finds { haystack, limit, expected, matchers } => {
                for (options, matcher) in matchers {
                    let mut found = matcher(haystack);
                    found.truncate(limit);
                    if expected.iter().all(|expected| expected.groups.is_empty()) {
                        found.iter_mut().for_each(|found| found.groups.clear());
                    }
                    assert_eq!(found, expected, "{name} with {options}");
                }
            }
        }
        passed += 1;
    }
    report(format!("{passed} passed"));
    skipped.iter().for_each(|(reason, count)| report(format!("{count} skipped: {reason}")));
    assert!(passed > 5 * skipped.values().sum::<usize>());
}

//! `fsa` binds groups by name, and other people's patterns number them. The benchmarks use this too.

use regex_syntax::ast::{self, Ast, GroupKind};
use std::ops::Range;

/// The pattern with its groups renamed `g1`, `g2` and so on, and those names.
pub fn with_named_groups(pattern: &str) -> (String, Vec<String>) {
    struct Openings(Vec<Range<usize>>);
    impl ast::Visitor for Openings {
        type Output = Vec<Range<usize>>;
        type Err = ();

        fn finish(self) -> Result<Self::Output, ()> {
            Ok(self.0)
        }

        fn visit_pre(&mut self, ast: &Ast) -> Result<(), ()> {
            if let Ast::Group(group) = ast {
                let start = group.span.start.offset;
                match &group.kind {
                    GroupKind::CaptureIndex(_) => self.0.push(start..start + 1),
                    GroupKind::CaptureName { name, .. } => {
                        self.0.push(start..name.span.end.offset + 1)
                    }
                    GroupKind::NonCapturing(_) => {}
                }
            }
            Ok(())
        }
    }
    // `regex-syntax` has no looks. A plain group's opening of the same length stands in for each.
    let looks =
        [("(?=", "(?:"), ("(?!", "(?:"), ("(?>", "(?:"), ("(?<=", "(?s:"), ("(?<!", "(?s:")];
    let plain =
        looks.iter().fold(pattern.to_owned(), |text, (look, group)| text.replace(look, group));
    let openings = ast::parse::Parser::new()
        .parse(&plain)
        .ok()
        .and_then(|ast| ast::visit(&ast, Openings(Vec::new())).ok())
        .unwrap_or_default();
    let names = Vec::from_iter((1..=openings.len()).map(|number| format!("g{number}")));
    let mut renamed = pattern.to_owned();
    openings
        .into_iter()
        .zip(&names)
        .rev()
        .for_each(|(opening, name)| renamed.replace_range(opening, &format!("(?<{name}>")));
    (renamed, names)
}

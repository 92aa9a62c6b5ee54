//! Running a cursor's function on all of an input, and on every head of it.

use crate::question::Match;
use fsa::{Cursor, Error, ErrorKind};
use fsa_compiler::Mode;
use fsa_runtime::__private::Source;

/// Further cuts of a long input would take time, and be like the others.
const MOST_CUTS: usize = 40;

/// The matches in `input`. Checks that a partial cursor gives the same ones for as long as it gives any,
/// and then waits no later than where the next begins.
pub fn at_every_cut<I: Source + ?Sized>(
    input: &I,
    mode: Mode,
    mut next: impl FnMut(&mut Cursor<'_, I>) -> Option<Result<Match, Error>>,
) -> Vec<Match> {
    let mut run = |mut cursor: Cursor<'_, I>| {
        let mut matches = Vec::new();
        loop {
            let before = cursor.offset();
            match next(&mut cursor) {
                Some(Ok(found)) => {
                    assert_eq!(cursor.span(), found.span);
                    matches.push(found);
                }
                Some(Err(error)) if error.kind() == ErrorKind::Incomplete => {
                    return (matches, Some(cursor.offset()));
                }
                Some(Err(error)) if mode == Mode::Lex => matches.push(Match::unmatched(error)),
                Some(Err(_)) => {
                    assert_eq!(cursor.offset(), before);
                    return (matches, None);
                }
                None => return (matches, Some(cursor.offset())),
            }
            if mode == Mode::Prefix {
                return (matches, None);
            }
        }
    };
    let (all, bytes) = (run(Cursor::new(input)).0, input.as_ref());
    for cut in (0..=bytes.len())
        .step_by(1 + bytes.len() / MOST_CUTS)
        .filter(|&cut| input.has_boundary(cut))
    {
        let (head, waits_at) = run(Cursor::partial(input.part(0..cut)));
        let is_right = match waits_at {
            Some(offset) => {
                all.starts_with(&head)
                    && all.get(head.len()).is_none_or(|next| offset <= next.span.start)
            }
            None => head == all,
        };
        assert!(
            is_right,
            "{} cut at {cut} gives {head:?}, then {waits_at:?}, for {all:?}",
            bytes.escape_ascii()
        );
    }
    all
}

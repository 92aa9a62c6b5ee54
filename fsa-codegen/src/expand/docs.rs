//! What a matcher's rustdoc gains.

use crate::parse::{Arm, Delivery, Item, Job, Shape};
use crate::plan::Matcher;
use fsa_compiler::{Mode, PointerWidth};
use proc_macro2::TokenStream;
use quote::quote_spanned;
use syn::{Attribute, Expr, ExprLit, Lit};

/// A list of words would otherwise fill the page.
const MOST_LINES: usize = 40;
const LONGEST_LINE: usize = 400;

pub(super) fn describe(matcher: &Matcher) -> TokenStream {
    let (plan, attribute) = (&matcher.plan, &matcher.attribute);
    let pieces = attribute
        .notes
        .pieces
        .iter()
        .map(|piece| format!("let {} = {}", piece.name, piece.expression.tokens));
    let source = Vec::from_iter(pieces.chain(attribute.arms.iter().flat_map(arm_lines))).join("\n");
    let mut lines = vec![String::new(), opening(attribute).to_owned(), String::new()];
    lines.extend(fenced(&source));
    let mut sizes = format!("Tables: {} bytes.", matcher.table_bytes());
    if plan.runs_nfa() {
        let [narrow, wide] =
            [PointerWidth::Bits32, PointerWidth::Bits64].map(|width| plan.stack_bytes(width));
        sizes += &format!(
            " Stack, in an optimised build: at most {narrow} bytes on a 32-bit target, and {wide} on a 64-bit one."
        );
    }
    if let Some((step, turn)) = plan.slowest_step() {
        sizes += &format!(" On a Cortex-M0, `advance` takes up to about {step} instructions");
        sizes += &if turn > 0 {
            format!(", and {turn} more if it completes a match.")
        } else {
            ".".to_owned()
        };
    }
    lines.extend([String::new(), sizes + " Plan:", String::new()]);
    let outline = plan.to_string();
    lines.extend(outline.lines().take(MOST_LINES).map(str::to_owned));
    lines.extend(outline.lines().nth(MOST_LINES).map(|_| "- ...".to_owned()));
    // The space is that of a `///` comment, which keeps the user's own lines from looking indented.
    let lines = lines.iter().map(|line| format!(" {line}"));
    let errors = errors_section(&matcher.item);
    code!(#(#[doc = #lines])* #errors)
}

/// The arm's doc comment, and its pattern.
fn arm_lines(arm: &Arm) -> impl Iterator<Item = String> {
    let docs = arm.attributes.iter().filter(|attribute| attribute.path().is_ident("doc"));
    let comments = docs.filter_map(|doc| match &doc.meta.require_name_value().ok()?.value {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(format!("//{}", text.value())),
        _ => None,
    });
    comments.chain([arm.pattern.tokens.to_string()])
}

/// It has the user's span, since clippy does not read the docs that a macro writes.
fn errors_section(item: &Item) -> Option<TokenStream> {
    let Item::Function(function) = item else { return None };
    let is_missing = function.returns.delivery == Delivery::Result
        && matches!(function.returns.shape, Shape::Single | Shape::Rewritten(_))
        && !function.outline.attributes.iter().any(explains_errors);
    is_missing.then(|| {
        quote_spanned! {function.outline.signature.ident.span()=>
            #[doc = ""]
            #[doc = " # Errors"]
            #[doc = " When the input does not match, or a part of it does not fit its type."]
        }
    })
}

fn opening(attribute: &crate::parse::Attribute) -> &'static str {
    let options = &attribute.options;
    match options.mode() {
        _ if attribute.transducer().is_some() => "Rewrites the input by:",
        _ if options.job() == Job::Replace => "Replaces each match of:",
        _ if options.job() == Job::Split => "Splits the input at each match of:",
        Mode::Whole | Mode::Prefix | Mode::Search if options.job() == Job::Each => {
            "Tries each of these rules, in their order:"
        }
        _ if options.frames.is_some() => "Cuts the input into these frames:",
        Mode::Whole => "Matches the whole input against:",
        Mode::Prefix => "Matches the start of the input against:",
        Mode::Search => "Searches the input for:",
        Mode::Lex => "Splits the input into these tokens:",
    }
}

fn explains_errors(attribute: &Attribute) -> bool {
    attribute.path().is_ident("doc") && code!(#attribute).to_string().contains("# Errors")
}

/// A code block that nothing in `source` can close or turn into markup.
fn fenced(source: &str) -> Vec<String> {
    let visible = |symbol: char| {
        if symbol.is_ascii_graphic() {
            symbol.to_string()
        } else {
            symbol.escape_debug().to_string()
        }
    };
    let shorten = |line: &str| {
        line.chars()
            .take(LONGEST_LINE)
            .map(visible)
            .chain(line.chars().nth(LONGEST_LINE).map(|_| "...".to_owned()))
            .collect()
    };
    let lines = source
        .lines()
        .take(MOST_LINES)
        .map(shorten)
        .chain(source.lines().nth(MOST_LINES).map(|_| "...".to_owned()));
    let longest_run = source.split(|symbol| symbol != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.clamp(2, LONGEST_LINE) + 1);
    [format!("{fence}text")].into_iter().chain(lines).chain([fence]).collect()
}

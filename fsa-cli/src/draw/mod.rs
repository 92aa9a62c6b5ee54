//! `fsa draw`.

mod layout;
mod svg;
mod text;

use crate::outcome::{Answer, Outcome};
use crate::stage::Named;

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum Format {
    /// For Graphviz
    #[default]
    Dot,
    /// For Markdown
    Mermaid,
    /// A finished picture, which needs no other program
    Svg,
}

pub fn run(named: &Named, format: Format, out: &mut String) -> Outcome {
    *out += &match format {
        Format::Dot => text::dot(named),
        Format::Mermaid => text::mermaid(named),
        Format::Svg => svg::picture(named)?,
    };
    Ok(Answer::Yes)
}

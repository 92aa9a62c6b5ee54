//! The formats that another program lays out.

use crate::stage::{Named, label, shortened};

pub fn dot(Named { automaton, names }: &Named) -> String {
    // Graphviz reads entities in labels, as well as backslashes.
    let quoted = |text: &str| {
        format!(
            "\"{}\"",
            shortened(text).replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;")
        )
    };
    let mut text = "digraph {\n    rankdir=LR\n".to_owned();
    for (index, state) in automaton.states().iter().enumerate() {
        let shape = if names[index].chars().count() > 3 { "ellipse" } else { "circle" };
        let ring = if state.is_accepting { ", peripheries=2" } else { "" };
        text += &format!("    s{index} [label={}, shape={shape}{ring}]\n", quoted(&names[index]));
        if state.is_start {
            text += &format!("    start{index} [shape=point]\n    start{index} -> s{index}\n");
        }
    }
    for edge in automaton.transitions() {
        text += &format!("    s{} -> s{} [label={}]\n", edge.from, edge.to, quoted(&label(edge)));
    }
    text + "}\n"
}

pub fn mermaid(Named { automaton, names }: &Named) -> String {
    // Mermaid reads labels as Markdown and HTML, so all punctuation is written by its number.
    let escape = |symbol: char| {
        if symbol.is_ascii_punctuation() {
            format!("#{};", u32::from(symbol))
        } else {
            symbol.to_string()
        }
    };
    let quoted =
        |text: &str| format!("\"{}\"", String::from_iter(shortened(text).chars().map(escape)));
    let mut text = "flowchart LR\n".to_owned();
    for (index, state) in automaton.states().iter().enumerate() {
        let brackets = if state.is_accepting { 3 } else { 2 };
        text += &format!(
            "    s{index}{}{}{}\n",
            "(".repeat(brackets),
            quoted(&names[index]),
            ")".repeat(brackets)
        );
        if state.is_start {
            text += &format!(
                "    start{index}[\" \"] --> s{index}\n    style start{index} fill:none,stroke:none\n"
            );
        }
    }
    for edge in automaton.transitions() {
        text += &format!("    s{} -->|{}| s{}\n", edge.from, quoted(&label(edge)), edge.to);
    }
    text
}

//! An automaton as a picture.

use super::layout::{Edge, Point, Room, Route, arrange};
use crate::outcome::Trouble;
use crate::stage::{Named, label, shortened};
use std::fmt;

const MOST_STATES: usize = 200;
const MOST_TRANSITIONS: usize = 600;
const MARGIN: f64 = 12.0;
const RADIUS: f64 = 19.0;
const START_ARROW: f64 = 24.0;
const LOOP_HEIGHT: f64 = 24.0;
const LINE_HEIGHT: f64 = 18.0;

pub fn picture(Named { automaton, names }: &Named) -> Result<String, Trouble> {
    let (states, transitions) = (automaton.states(), automaton.transitions());
    if states.len() > MOST_STATES || transitions.len() > MOST_TRANSITIONS {
        return Err(Trouble(format!(
            "{} states and {} transitions pass the limit of {MOST_STATES} and {MOST_TRANSITIONS} for a picture\n\
             help: use `--format dot`, and lay it out with Graphviz",
            states.len(),
            transitions.len()
        )));
    }
    let (loops, others): (Vec<_>, Vec<_>) =
        transitions.iter().partition(|edge| edge.from == edge.to);
    let node = |index: usize| {
        let labels =
            Vec::from_iter(loops.iter().filter(|edge| edge.from == index).map(|edge| label(edge)));
        Node {
            name: Text(names[index].clone()),
            own_loop: (!labels.is_empty()).then(|| Text(labels.join(", "))),
            state: &states[index],
        }
    };
    let nodes = Vec::from_iter((0..states.len()).map(node));
    let labels = Vec::from_iter(others.iter().map(|edge| Text(label(edge))));
    let edges = others.iter().zip(&labels).map(|(edge, label)| Edge {
        from: edge.from,
        to: edge.to,
        label: Room { width: label.width(), above: LINE_HEIGHT, below: 0.0 },
    });
    let starts = Vec::from_iter((0..states.len()).filter(|&state| states[state].is_start));
    let layout =
        arrange(&Vec::from_iter(nodes.iter().map(Node::room)), &Vec::from_iter(edges), &starts);

    let mut body = String::new();
    for ((edge, label), route) in others.iter().zip(&labels).zip(&layout.routes) {
        let [from, to] = [edge.from, edge.to].map(|end| (&nodes[end], layout.nodes[end]));
        body += &(arrow(&curve(from, route, to)) + &label.at(route.label.moved(0.0, -5.0)));
    }
    body.extend(nodes.iter().zip(&layout.nodes).map(|(node, &centre)| node.draw(centre)));
    let (width, height) = (layout.size.x + 2.0 * MARGIN, layout.size.y + 2.0 * MARGIN);
    Ok(format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}">
<marker id="head" viewBox="0 0 10 8" refX="10" refY="4" markerWidth="10" markerHeight="8" orient="auto"><path d="M0 0L10 4L0 8z"/></marker>
<rect width="100%" height="100%" fill="white"/>
<g transform="translate({MARGIN} {MARGIN})" font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="14" text-anchor="middle">
{body}</g>
</svg>
"#
    ))
}

struct Text(String);

impl Text {
    /// In a fixed-width font, in which East Asian characters are twice as wide.
    fn width(&self) -> f64 {
        shortened(&self.0).chars().map(|symbol| if symbol < '\u{2E80}' { 8.5 } else { 17.0 }).sum()
    }

    /// A text that had to be shortened shows in full under the pointer.
    fn at(&self, Point { x, y }: Point) -> String {
        let escaped =
            |text: &str| text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        let short = shortened(&self.0);
        let title = if short == self.0 {
            String::new()
        } else {
            format!("<title>{}</title>", escaped(&self.0))
        };
        format!("<text x=\"{x:.1}\" y=\"{y:.1}\">{}{title}</text>\n", escaped(&short))
    }
}

struct Node<'a> {
    state: &'a fsa_automata::State,
    name: Text,
    own_loop: Option<Text>,
}

impl Node<'_> {
    fn half_width(&self) -> f64 {
        RADIUS.max(self.name.width() * 0.56 + 9.0)
    }

    fn room(&self) -> Room {
        let width = 2.0 * (self.half_width() + if self.state.is_start { START_ARROW } else { 0.0 });
        match &self.own_loop {
            Some(label) => Room {
                width: width.max(label.width()),
                above: RADIUS + LOOP_HEIGHT + LINE_HEIGHT,
                below: RADIUS,
            },
            None => Room { width, above: RADIUS, below: RADIUS },
        }
    }

    /// Where the line from `centre` to `other` leaves the outline.
    fn rim(&self, centre: Point, other: Point) -> Point {
        let (x, y) = (other.x - centre.x, other.y - centre.y);
        let scale = (x / self.half_width()).hypot(y / RADIUS).recip();
        centre.moved(x * scale, y * scale)
    }

    fn draw(&self, centre: Point) -> String {
        let Point { x, y } = centre;
        let fill = if self.state.is_accepting { "#dff0d8" } else { "#eef3fa" };
        let outline = |inset: f64| {
            let (across, down) = (self.half_width() - inset, RADIUS - inset);
            format!(
                "<ellipse cx=\"{x:.1}\" cy=\"{y:.1}\" rx=\"{across:.1}\" ry=\"{down}\" fill=\"{fill}\" stroke=\"black\"/>\n"
            )
        };
        let mut drawing = outline(0.0);
        drawing.extend(self.state.is_accepting.then(|| outline(4.0)));
        if self.state.is_start {
            let tip = centre.moved(-self.half_width(), 0.0);
            drawing += &arrow(&format!("M{} L{tip}", tip.moved(-START_ARROW, 0.0)));
        }
        if let Some(label) = &self.own_loop {
            let foot = |side: f64| self.rim(centre, centre.moved(side * 9.0, -RADIUS));
            let bend = |side: f64| centre.moved(side * 20.0, -RADIUS - LOOP_HEIGHT * 4.0 / 3.0);
            drawing +=
                &arrow(&format!("M{} C{} {} {}", foot(-1.0), bend(-1.0), bend(1.0), foot(1.0)));
            drawing += &label.at(centre.moved(0.0, -RADIUS - LOOP_HEIGHT - 5.0));
        }
        drawing + &self.name.at(centre.moved(0.0, 5.0))
    }
}

/// Level within each column, and smooth between them.
fn curve(from: (&Node<'_>, Point), route: &Route, to: (&Node<'_>, Point)) -> String {
    // Each end aims at a point level with its crossing, so that the edges of a node fan out.
    let end = |(node, centre): (&Node<'_>, Point), crossing: Point| {
        let side = (crossing.x - centre.x).signum();
        let bend =
            Point { x: crossing.x.midpoint(centre.x + side * node.half_width()), y: crossing.y };
        (node.rim(centre, bend), bend)
    };
    let (first, last) = (route.crossings[0], route.crossings[route.crossings.len() - 1]);
    let ((tail, after_tail), (head, before_head)) = (end(from, first[0]), end(to, last[1]));
    let mut path = format!("M{tail} Q{after_tail} {} L{}", first[0], first[1]);
    for pair in route.crossings.windows(2) {
        let (left, [entered, next]) = (pair[0][1], pair[1]);
        let x = left.x.midpoint(entered.x);
        path += &format!(" C{} {} {entered} L{next}", Point { x, ..left }, Point { x, ..entered });
    }
    path + &format!(" Q{before_head} {head}")
}

fn arrow(path: &str) -> String {
    format!("<path d=\"{path}\" fill=\"none\" stroke=\"black\" marker-end=\"url(#head)\"/>\n")
}

impl Point {
    fn moved(self, right: f64, down: f64) -> Self {
        Self { x: self.x + right, y: self.y + down }
    }
}

impl fmt::Display for Point {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:.1} {:.1}", self.x, self.y)
    }
}

//! Every row's ratio to its fastest peer, as an SVG bar chart.

use crate::report::significant;
use crate::row::Measured;

const LINE: usize = 17;
/// Where a ratio of one stands, and the width of each doubling.
const PAR: f64 = 370.0;
const DOUBLING: f64 = 55.0;

pub fn draw(sections: &[(&str, Vec<Measured>)]) -> String {
    let (mut body, mut y) = (String::new(), 50);
    for (section, rows) in sections {
        body += &format!("<text x='10' y='{y}' font-weight='bold'>{section}</text>\n");
        for (name, ratio) in rows.iter().filter_map(|row| Some((row.name, row.ratio(|_| true)?))) {
            let end = PAR + DOUBLING * ratio.log2().clamp(-1.0, 6.0);
            let name = name.replace('&', "&amp;").replace('<', "&lt;");
            let colour = if ratio < 1.0 { "#c2502e" } else { "#2a6fb0" };
            body += &format!("<text x='305' y='{y}' text-anchor='end'>{name}</text>\n");
            body += &format!(
                "<rect x='{:.1}' y='{}' width='{:.1}' height='12' fill='{colour}'/>\n",
                end.min(PAR),
                y - 10,
                (end - PAR).abs()
            );
            body += &format!(
                "<text x='{:.1}' y='{y}'>{}×</text>\n",
                end.max(PAR) + 5.0,
                significant(ratio)
            );
            y += LINE;
        }
        y += LINE / 2;
    }
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='760' height='{y}' font-family='sans-serif' font-size='12'>
<rect width='100%' height='100%' fill='white'/>
<text x='10' y='22' font-size='14'>Speed of fsa over the fastest peer of each row (logarithmic; the line is 1×)</text>
{body}<path d='M{PAR} 35V{y}' stroke='black'/>
</svg>
"
    )
}

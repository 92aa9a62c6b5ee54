//! The flash, instructions and stack of one matcher on a Cortex-M0, beside the peers.

mod bench;
mod engines;
mod inputs;
mod jobs;
mod real;

pub use bench::Bench;

use anyhow::{Context, Result};
use bench::Cost;
use engines::Engine;

struct Row {
    name: &'static str,
    pattern: &'static str,
    input: String,
}

fn rows() -> [Row; 4] {
    let row = |name, pattern, input: &str| Row { name, pattern, input: input.to_owned() };
    [
        row("run", "(0|11)101*", &format!("1110{}", "1".repeat(60))),
        row(
            "uuid",
            "[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12}",
            "3f2b8c1e-9d47-4a60-b5e2-07c1d8f9a346",
        ),
        row(
            "ipv4",
            r"((25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])\.){3}(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])",
            "192.168.100.254",
        ),
        row(
            "gga",
            r"\$G[PN]GGA,[0-9]{6}(\.[0-9]+)?,[0-9]{4}\.[0-9]+,[NS],[0-9]{5}\.[0-9]+,[EW],[0-8],[0-9]{2},[-0-9.,M]*\*[0-9A-F]{2}",
            "$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47",
        ),
    ]
}

/// With a `part`, only the jobs that have it in their names; or the tables `lone` or `real`.
pub fn print(part: Option<&str>) -> Result<()> {
    let (bench, is_wanted) = (Bench::new()?, |name: &str| {
        part.is_none_or(|parts| parts.split(',').any(|part| name.contains(part)))
    });
    if is_wanted("lone") {
        print_lone_matchers(&bench)?;
    }
    jobs::print(&bench, &is_wanted)?;
    if is_wanted("real") { real::print(&bench) } else { Ok(()) }
}

fn print_lone_matchers(bench: &Bench) -> Result<()> {
    let rows = rows();
    println!("Each cell: bytes of flash / instructions / bytes of stack.\n");
    println!("| row | {} |", Engine::ALL.map(Engine::name).join(" | "));
    println!("|---|{}", "--:|".repeat(Engine::ALL.len()));
    let mut ratios = Vec::new();
    for row in &rows {
        let measure = |engine: &Engine| {
            bench
                .measure(&engine.source(row.pattern)?, row.input.as_bytes())
                .with_context(|| format!("{} on {}", engine.name(), row.name))
        };
        let costs = Engine::ALL.iter().map(measure).collect::<Result<Vec<Cost>>>()?;
        let cells = Vec::from_iter(
            costs
                .iter()
                .map(|cost| format!("{} / {} / {}", cost.flash, cost.instructions, cost.stack)),
        );
        println!("| {} | {} |", row.name, cells.join(" | "));

        let (size, speed, peers) = (&costs[0], &costs[1], &costs[3..]);
        let over_best = |ours: &Cost, figure: fn(&Cost) -> u64| {
            figure(ours) as f64 / peers.iter().map(figure).min().unwrap_or(0) as f64
        };
        ratios.push([
            over_best(size, |cost| cost.flash),
            size.instructions as f64 / row.input.len() as f64,
            over_best(speed, |cost| cost.instructions),
        ]);
    }

    println!(
        "\n| row | size: flash over the smallest peer | size: instructions a byte | speed: instructions over the best peer |"
    );
    println!("|---|--:|--:|--:|");
    for (row, [flash, per_byte, instructions]) in rows.iter().zip(&ratios) {
        println!("| {} | {flash:.2}× | {per_byte:.1} | {instructions:.2}× |", row.name);
    }
    let mean = |column: usize| {
        ratios.iter().map(|row| row[column]).product::<f64>().powf(1.0 / ratios.len() as f64)
    };
    println!("| geometric mean | {:.2}× | | {:.2}× |", mean(0), mean(2));
    println!("| target | each below 1×, mean 0.45× | 16 | each 1×, mean 0.8× |");
    Ok(())
}

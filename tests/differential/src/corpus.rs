//! The patterns that dotnet/runtime-assets collected from packages on nuget.org (CDLA-Permissive-2.0).
//! The benchmarks use this too.

use std::error::Error;
use std::path::Path;

pub struct Entry {
    pub pattern: String,
    /// Strings drawn from the pattern, most of which it matches.
    pub samples: Vec<String>,
}

/// Those that `regex` parses, from the folder of public data.
pub fn read(data: &Path) -> Result<Vec<Entry>, Box<dyn Error>> {
    read_where(data, true)
}

/// The others, which were written for another engine.
pub fn read_pasted(data: &Path) -> Result<Vec<Entry>, Box<dyn Error>> {
    read_where(data, false)
}

fn read_where(data: &Path, is_regex: bool) -> Result<Vec<Entry>, Box<dyn Error>> {
    let mut entries = Vec::new();
    let text = std::fs::read_to_string(data.join("nuget/patterns.jsonl"))?;
    for line in text.lines().filter(|line| line.contains(r#""syntax":"regex""#) == is_regex) {
        // A few hold half of a surrogate pair, which no `String` can.
        let Ok(mut record) = serde_json::from_str::<serde_json::Value>(line) else { continue };
        entries.push(Entry {
            pattern: serde_json::from_value(record["pattern"].take())?,
            samples: serde_json::from_value(record["samples"].take())?,
        });
    }
    Ok(entries)
}

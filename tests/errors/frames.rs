use fsa::dfa;

#[dfa(frames, "OK\n")]
struct NoResync;

#[dfa(resync_after = "\n", "OK\n")]
struct NoFrames;

#[dfa(frames, resync_after = "\r\n", "OK\r\n")]
struct TwoBytes;

#[dfa(frames, resync_at = "$", r"\$OK")]
struct AnAnchor;

#[dfa(frames, resync_after = "\n", resync_at = "O", "OK\n")]
struct BothWays;

#[dfa(frames, search, resync_after = "\n", "OK\n")]
struct Searching;

#[dfa(frames, resync_after = "\n", "\n*")]
struct Empty;

#[dfa(frames, resync_after = "\n", output = u8, "(?<n>[0-9]+)\n" => n)]
struct Unbounded;

#[dfa(frames, resync_after = "\n", output = usize, "OK\n" => 0, rest @ _ => rest.len())]
struct Abandoned;

#[dfa(frames, resync_after = "\n", "OK\n")]
fn function(s: &[u8]) -> bool;

#[dfa(stream = Replies, "OK\n")]
struct NoEnum;

#[dfa(frames, resync_after = "\n")]
enum NoStream {
    #[dfa("OK\n")]
    Ok,
}

#[deny(deprecated)]
#[dfa(frames, resync_after = "\n", output = u8, r"T=(?<n>\d{1,3})" => n, r"P=(?<n>\d{3})" => n)]
struct CutShort;

#[deny(deprecated)]
#[dfa(search, output = u8, r"T=(?<n>\d{1,3});?" => n, r"P=(?<n>\d{1,3})\b" => n)]
struct CutShortInASearch;

fn main() {}

// Builds the searches for wasm32, with `simd128` and without, and times them beside `regex`.
// The texts are those of the other benchmarks, from the folder that FSA_DATA names.

import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const TARGET = "wasm32-unknown-unknown";
const BATCHES = 21;
const BATCH_MILLISECONDS = 3;
const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

// The firmware's command finds a compiler that has the target.
function build(name, flags) {
  const folder = path(`../target/${name}`);
  const linker = existsSync("/usr/bin/wasm-ld-19") ? "-Clinker=wasm-ld-19" : "";
  const firmware = ["run", "--quiet", "--manifest-path", path("../../firmware/Cargo.toml"), "--"];
  const module = ["--release", "--quiet", "--manifest-path", path("Cargo.toml"), "--target-dir", folder];
  const env = { ...process.env, CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS: `${linker} ${flags}` };
  execFileSync("cargo", [...firmware, "cargo", TARGET, "build", ...module], { env, stdio: "inherit" });
  return new WebAssembly.Module(readFileSync(`${folder}/${TARGET}/release/fsa_wasm_searches.wasm`));
}

function milliseconds(run) {
  let [runs, start] = [0, performance.now()];
  do {
    run();
    runs += 1;
  } while (performance.now() - start < BATCH_MILLISECONDS);
  return (performance.now() - start) / runs;
}

function measure(wasm, search) {
  const title = Buffer.from(wasm.memory.buffer, wasm.title(search), wasm.title_length(search)).toString();
  const [, file, pattern] = title.match(/(\S+) (.*)/);
  const text = readFileSync(`${process.env.FSA_DATA}/haystacks/${file}`);
  const address = wasm.allocate(text.length);
  new Uint8Array(wasm.memory.buffer).set(text, address);
  const engines = [true, false].map((isOurs) => () => wasm.run(search, isOurs, address, text.length));
  if (engines[0]() !== engines[1]()) throw new Error(`fsa and regex disagree on ${pattern}`);
  const batches = Array.from({ length: BATCHES }, () => engines.map(milliseconds));
  const median = (engine) => batches.map((batch) => batch[engine]).sort((one, other) => one - other)[BATCHES >> 1];
  const [ours, theirs] = [0, 1].map((engine) => text.length / median(engine) / 1e6);
  return { pattern, ours, theirs, ratio: ours / theirs };
}

if (!process.env.FSA_DATA) throw new Error("set FSA_DATA to the folder of the texts");
for (const [name, flags] of [["simd128", "-Ctarget-feature=+simd128"], ["no-vectors", ""]]) {
  const wasm = new WebAssembly.Instance(build(name, flags)).exports;
  const rows = Array.from({ length: wasm.searches() }, (_, search) => measure(wasm, search));
  console.log(`\n| ${name} | fsa, GB/s | regex, GB/s | over \`regex\` |\n|---|--:|--:|--:|`);
  for (const { pattern, ours, theirs, ratio } of rows) {
    const figures = [ours, theirs, ratio].map((figure) => figure.toPrecision(3));
    console.log(`| \`${pattern.replaceAll("|", "\\|")}\` | ${figures.join(" | ")}× |`);
  }
  const mean = Math.exp(rows.reduce((sum, row) => sum + Math.log(row.ratio), 0) / rows.length);
  const worst = Math.min(...rows.map((row) => row.ratio));
  console.log(`\n${name}, over \`regex\`: ${worst.toPrecision(3)}× on the worst row, ${mean.toPrecision(3)}× as a geometric mean.`);
}

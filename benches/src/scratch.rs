//! A new crate, to see what building it costs.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;
use std::{fs, io};

pub const FSA: &str = concat!("fsa.path = '", env!("CARGO_MANIFEST_DIR"), "/..'");

pub enum Target {
    Library,
    Program,
}

pub struct Scratch(PathBuf);

impl Scratch {
    pub fn new(name: &str, target: Target, dependency: &str) -> io::Result<Self> {
        let folder = Path::new(env!("OUT_DIR")).join(name);
        fs::create_dir_all(&folder)?;
        let target = match target {
            Target::Library => "[lib]",
            Target::Program => "[[bin]]\nname = 'scratch'",
        };
        let package =
            format!("[package]\nname = 'scratch'\nedition = '2024'\n{target}\npath = 'source.rs'");
        let rest = "[profile.release]\nstrip = true\n[workspace]";
        fs::write(
            folder.join("Cargo.toml"),
            format!("{package}\n[dependencies]\n{dependency}\n{rest}\n"),
        )?;
        let scratch = Self(folder);
        scratch.write("")?;
        Ok(scratch)
    }

    pub fn write(&self, source: &str) -> io::Result<()> {
        fs::write(self.0.join("source.rs"), source)
    }

    /// Runs cargo.
    pub fn seconds(&self, arguments: &[&str]) -> io::Result<f64> {
        let start = Instant::now();
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(arguments).arg("--quiet").current_dir(&self.0).env_remove("CARGO_TARGET_DIR");
        // The incremental cache would hide the compiler's share.
        if cargo.env("CARGO_INCREMENTAL", "0").status()?.success() {
            Ok(start.elapsed().as_secs_f64())
        } else {
            Err(io::Error::other("cargo failed"))
        }
    }

    /// The bytes of a stripped release build of this program.
    pub fn program_size(&self, source: &str) -> io::Result<u64> {
        self.write(source)?;
        self.seconds(&["build", "--release"])?;
        Ok(fs::metadata(self.program())?.len())
    }

    /// What that build prints.
    pub fn output(&self, argument: &Path) -> io::Result<String> {
        let output = Command::new(self.program()).arg(argument).output()?;
        String::from_utf8(output.stdout).map_err(io::Error::other)
    }

    fn program(&self) -> PathBuf {
        self.0.join(format!("target/release/scratch{}", std::env::consts::EXE_SUFFIX))
    }
}

//! Cargo for another target: rustup's where it has the target, and otherwise Debian's, which
//! builds the standard library from source.

use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::process::Command;

const FOLDER: &str = env!("CARGO_MANIFEST_DIR");

pub struct Toolchain {
    target: String,
    source: Source,
}

#[derive(PartialEq)]
enum Source {
    Rustup,
    Debian,
}

impl Toolchain {
    pub fn for_target(target: &str) -> Result<Self> {
        let library = Command::new("rustc")
            .args(["--print", "target-libdir", "--target", target])
            .output()?;
        if Path::new(String::from_utf8(library.stdout)?.trim()).is_dir() {
            return Ok(Self { target: target.to_owned(), source: Source::Rustup });
        }
        ensure!(
            Path::new("/usr/bin/cargo").exists() && Path::new("/usr/bin/ld.lld-19").exists(),
            "no compiler has the target {target}: run `rustup target add {target}`, \
             or install Debian's rustc-web, cargo-web, rust-web-src and lld-19"
        );
        Ok(Self { target: target.to_owned(), source: Source::Debian })
    }

    /// A release build in the firmware's workspace, with each image linked for its board.
    pub fn build(&self, arguments: &[&str]) -> Command {
        self.build_with("release", arguments)
    }

    pub fn build_with(&self, profile: &str, arguments: &[&str]) -> Command {
        let mut cargo = self.cargo("build");
        let linker = if self.source == Source::Debian { "-Clinker=ld.lld-19" } else { "" };
        cargo
            .args(["--profile", profile, "--quiet", "--locked"])
            .args(arguments)
            .current_dir(FOLDER)
            .env("CARGO_TARGET_DIR", build_folder())
            .env("RUSTFLAGS", format!("{linker} -Clink-arg=-Tboard.x"));
        cargo
    }

    /// Where [`Self::build`] leaves an image.
    pub fn image(&self, name: &str) -> PathBuf {
        self.image_of("release", name)
    }

    pub fn image_of(&self, profile: &str, name: &str) -> PathBuf {
        build_folder().join(&self.target).join(profile).join(name)
    }

    /// Runs any subcommand in the caller's folder, with the caller's flags.
    pub fn run_for_caller(&self, arguments: &[String]) -> Result<()> {
        let (subcommand, rest) =
            arguments.split_first().context("a subcommand of cargo is missing")?;
        succeed(self.cargo(subcommand).args(rest))
    }

    fn cargo(&self, subcommand: &str) -> Command {
        let mut cargo =
            Command::new(if self.source == Source::Debian { "/usr/bin/cargo" } else { "cargo" });
        cargo.args([subcommand, "--target", &self.target]);
        if self.source == Source::Debian {
            let crates = match &self.target {
                target if target.contains("-none") => "core",
                target if target.starts_with("wasm") => "std,panic_abort",
                _ => "std",
            };
            let path = format!("/usr/bin:{}", std::env::var("PATH").unwrap_or_default());
            cargo
                .arg(format!("-Zbuild-std={crates}"))
                .envs([("RUSTC", "/usr/bin/rustc"), ("RUSTC_BOOTSTRAP", "1")])
                .envs([("CARGO", "/usr/bin/cargo"), ("RUSTDOC", "/usr/bin/rustdoc")])
                // Without this, rustup's clippy would be found first.
                .env("PATH", format!("{path}:{}", cargo_binaries().display()));
        }
        cargo
    }
}

fn cargo_binaries() -> PathBuf {
    let home = || std::env::home_dir().unwrap_or_default().join(".cargo");
    std::env::var_os("CARGO_HOME").map_or_else(home, PathBuf::from).join("bin")
}

pub fn build_folder() -> PathBuf {
    Path::new(FOLDER).join("target/images")
}

pub fn succeed(command: &mut Command) -> Result<()> {
    let program = command.get_program().display().to_string();
    let status = command.status().with_context(|| format!("cannot run {program}"))?;
    ensure!(status.success(), "{program} failed");
    Ok(())
}

//! The boards that QEMU emulates.

use anyhow::{Context, Result, ensure};
use std::io::{Read, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(60);

#[derive(Clone, Copy)]
pub struct Board {
    pub name: &'static str,
    pub target: &'static str,
    emulator: &'static [&'static str],
}

pub const CORTEX_M0: Board = Board {
    name: "Cortex-M0",
    target: "thumbv6m-none-eabi",
    emulator: &["qemu-system-arm", "-M", "microbit"],
};

pub const BOARDS: [Board; 3] = [
    CORTEX_M0,
    Board {
        name: "Cortex-M3",
        target: "thumbv7m-none-eabi",
        emulator: &["qemu-system-arm", "-M", "lm3s6965evb"],
    },
    Board {
        name: "RV32IMC",
        target: "riscv32imc-unknown-none-elf",
        emulator: &["qemu-system-riscv32", "-M", "virt", "-bios", "none"],
    },
];

/// What an image did.
pub struct Run {
    /// The status that it exited with.
    pub succeeded: bool,
    pub sent: String,
    /// The same, where it is not text.
    pub bytes: Vec<u8>,
}

impl Board {
    /// Sends `received` to the image's UART once the image has sent its first byte.
    pub fn run(&self, image: &Path, received: &[u8], options: &[&str]) -> Result<Run> {
        let mut qemu = Command::new(self.emulator[0])
            .args(&self.emulator[1..])
            .args(["-display", "none", "-monitor", "none", "-serial", "stdio"])
            .args(["-semihosting-config", "enable=on,target=native", "-kernel"])
            .arg(image)
            .args(options)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .with_context(|| format!("cannot run {}: install QEMU", self.emulator[0]))?;
        let (mut receiver, mut sender) =
            qemu.stdin.take().zip(qemu.stdout.take()).context("no pipes")?;
        let received = received.to_vec();
        let wire = std::thread::spawn(move || {
            let mut sent = Vec::new();
            if sender.by_ref().take(1).read_to_end(&mut sent)? > 0 {
                receiver.write_all(&received)?;
            }
            sender.read_to_end(&mut sent).map(|_| sent)
        });

        let start = Instant::now();
        while qemu.try_wait()?.is_none() && start.elapsed() < PATIENCE {
            std::thread::sleep(Duration::from_millis(5));
        }
        qemu.kill()?;
        let outcome = qemu.wait_with_output()?;
        let bytes = wire.join().expect("reading does not panic")?;
        let sent = String::from_utf8_lossy(&bytes).into_owned();
        let complaints = String::from_utf8_lossy(&outcome.stderr);
        ensure!(
            outcome.status.code().is_some() && !complaints.contains(self.emulator[0]),
            "{} did not run to its end on {}: {sent}{complaints}",
            image.display(),
            self.name
        );
        Ok(Run { succeeded: outcome.status.success(), sent, bytes })
    }

    /// The options that log the registers before every instruction.
    pub fn tracing<'a>(&self, log: &'a str) -> Result<Vec<&'a str>> {
        let help = Command::new(self.emulator[0]).arg("-help").output()?.stdout;
        let is_recent = String::from_utf8_lossy(&help).contains("one-insn-per-tb");
        let single_steps: &[&str] =
            if is_recent { &["-accel", "tcg,one-insn-per-tb=on"] } else { &["-singlestep"] };
        Ok([single_steps, &["-d", "cpu,nochain", "-D", log]].concat())
    }
}

//! One workload: checking each engine's answer, then timing it.

use std::hint::black_box;
use std::time::{Duration, Instant};

const BATCHES: usize = 41;
const BATCH_TIME: Duration = Duration::from_millis(3);

/// What one run of a row gets through.
#[derive(Clone, Copy)]
pub enum Work {
    Bytes(usize),
    Inputs(usize),
}

/// A digest of all that an engine found. `None` if it gave up.
pub type Answer = Option<u64>;

pub fn digest(values: impl Iterator<Item = usize>) -> Answer {
    Some(values.fold(0, |digest: u64, value| digest.rotate_left(1).wrapping_add(value as u64)))
}

type Run = Box<dyn FnMut() -> Answer>;

pub struct Row {
    pub name: &'static str,
    work: Work,
    target: Option<f64>,
    expected: Answer,
    /// `fsa` first. An engine that refused the pattern or gave a wrong answer has no run.
    engines: Vec<(&'static str, Option<Run>)>,
}

pub struct Measured {
    pub name: &'static str,
    pub work: Work,
    pub target: Option<f64>,
    /// The median seconds for a run, with `fsa` first.
    pub times: Vec<(&'static str, Option<f64>)>,
}

impl Row {
    /// # Panics
    /// If `fsa` disagrees with the oracle.
    pub fn new(
        name: &'static str,
        work: Work,
        mut fsa: impl FnMut() -> Answer + 'static,
        (oracle_name, mut oracle): (&'static str, impl FnMut() -> Answer + 'static),
    ) -> Self {
        let expected = oracle();
        assert_eq!(fsa(), expected, "fsa and {oracle_name} disagree on {name}");
        Self {
            name,
            work,
            target: None,
            expected,
            engines: vec![("fsa", Some(Box::new(fsa))), (oracle_name, Some(Box::new(oracle)))],
        }
    }

    pub fn named(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    pub fn target(self, ratio: f64) -> Self {
        Self { target: Some(ratio), ..self }
    }

    pub fn peer(
        self,
        name: &'static str,
        mut run: Option<impl FnMut() -> Answer + 'static>,
    ) -> Self {
        let is_right = run.as_mut().is_some_and(|run| run() == self.expected);
        self.checked_peer(name, run.filter(|_| is_right))
    }

    /// For an engine whose answer has another form, and which the caller has checked.
    pub fn checked_peer(
        mut self,
        name: &'static str,
        run: Option<impl FnMut() -> Answer + 'static>,
    ) -> Self {
        self.engines.push((name, run.map(|run| Box::new(run) as Run)));
        self
    }

    /// The engines take turns, so that a slow moment of the machine falls on all of them.
    pub fn measure(mut self) -> Measured {
        let mut samples = vec![Vec::new(); self.engines.len()];
        for _ in 0..BATCHES {
            for ((_, run), samples) in self.engines.iter_mut().zip(&mut samples) {
                samples.extend(run.as_mut().map(batch));
            }
        }
        let median = |mut samples: Vec<f64>| {
            samples.sort_by(f64::total_cmp);
            samples.get(BATCHES / 2).copied()
        };
        let times = self
            .engines
            .iter()
            .map(|engine| engine.0)
            .zip(samples.into_iter().map(median))
            .collect();
        Measured { name: self.name, work: self.work, target: self.target, times }
    }
}

fn batch(run: &mut Run) -> f64 {
    let (start, mut runs) = (Instant::now(), 0);
    while start.elapsed() < BATCH_TIME {
        black_box(run());
        runs += 1;
    }
    start.elapsed().as_secs_f64() / f64::from(runs)
}

impl Measured {
    /// How many times faster `fsa` is than the fastest of the peers that pass `filter`.
    pub fn ratio(&self, filter: impl Fn(&str) -> bool) -> Option<f64> {
        let peers = self.times[1..].iter().filter(|peer| filter(peer.0)).filter_map(|peer| peer.1);
        Some(peers.min_by(f64::total_cmp)? / self.times[0].1?)
    }
}

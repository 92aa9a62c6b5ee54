//! One workload: checking each engine's answer, then timing it.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// How long a row is timed.
#[derive(Clone, Copy)]
pub struct Pace {
    batches: usize,
    batch_time: Duration,
}

impl Pace {
    const USUAL: Self = Self { batches: 41, batch_time: Duration::from_millis(3) };
    /// For a section of a thousand rows.
    pub const BRISK: Self = Self { batches: 15, batch_time: Duration::from_micros(400) };

    /// An engine that has had this long on a row takes no more turns.
    fn most_time(self) -> Duration {
        3 * self.batches as u32 * self.batch_time
    }
}

/// What one run of a row gets through.
#[derive(Clone, Copy)]
pub enum Work {
    Bytes(usize),
    Inputs(usize),
}

#[derive(Clone, Copy)]
pub struct Target {
    pub ratio: f64,
    /// `None` for the fastest.
    pub peer: Option<&'static str>,
}

/// A digest of all that an engine found. `None` if it gave up.
pub type Answer = Option<u64>;

pub fn digest(values: impl Iterator<Item = usize>) -> Answer {
    Some(values.fold(0, |digest: u64, value| digest.rotate_left(1).wrapping_add(value as u64)))
}

type Run = Box<dyn FnMut() -> Answer>;

/// Made one at a time, since the peers of some take much memory.
pub type Rows<'a> = Box<dyn Iterator<Item = Row> + 'a>;

pub struct Row {
    pub name: &'static str,
    job: &'static str,
    pace: Pace,
    work: Work,
    target: Option<Target>,
    expected: Answer,
    /// `fsa` first. An engine that refused the pattern or gave a wrong answer has no run.
    engines: Vec<(&'static str, Option<Run>)>,
}

pub struct Measured {
    pub name: &'static str,
    /// Empty unless its section has several.
    pub job: &'static str,
    pub work: Work,
    pub target: Option<Target>,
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
            job: "",
            pace: Pace::USUAL,
            work,
            target: None,
            expected,
            engines: vec![("fsa", Some(Box::new(fsa))), (oracle_name, Some(Box::new(oracle)))],
        }
    }

    pub fn named(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    pub fn in_job(self, job: &'static str) -> Self {
        Self { job, ..self }
    }

    pub fn paced(self, pace: Pace) -> Self {
        Self { pace, ..self }
    }

    pub fn target(self, ratio: f64) -> Self {
        Self { target: Some(Target { ratio, peer: None }), ..self }
    }

    pub fn target_over(self, peer: &'static str, ratio: f64) -> Self {
        Self { target: Some(Target { ratio, peer: Some(peer) }), ..self }
    }

    pub fn peer(
        self,
        name: &'static str,
        mut run: Option<impl FnMut() -> Answer + 'static>,
    ) -> Self {
        let is_right = run.as_mut().is_some_and(|run| run() == self.expected);
        self.checked_peer(name, run.filter(|_| is_right))
    }

    /// A peer that can take minutes to compile a pattern. `FSA_ONLY_REGEX` leaves those out.
    pub fn slow_peer<R: FnMut() -> Answer + 'static>(
        self,
        name: &'static str,
        build: impl FnOnce() -> Option<R>,
    ) -> Self {
        if std::env::var_os("FSA_ONLY_REGEX").is_some() { self } else { self.peer(name, build()) }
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
        let mut timings = Vec::from_iter(self.engines.iter().map(|_| Timing::default()));
        for _ in 0..self.pace.batches {
            for ((_, run), timing) in self.engines.iter_mut().zip(&mut timings) {
                run.iter_mut().for_each(|run| timing.take_turn(run, self.pace));
            }
        }
        let times = self
            .engines
            .iter()
            .map(|engine| engine.0)
            .zip(timings.into_iter().map(Timing::median))
            .collect();
        Measured { name: self.name, job: self.job, work: self.work, target: self.target, times }
    }
}

#[derive(Default)]
struct Timing {
    /// A batch has two to this power runs. The clock is read once a batch: it takes longer than some runs.
    doublings: u32,
    spent: Duration,
    /// The seconds for a run, in each batch.
    samples: Vec<f64>,
}

impl Timing {
    fn take_turn(&mut self, run: &mut Run, pace: Pace) {
        while self.spent < pace.most_time() {
            let (start, runs) = (Instant::now(), 1u32 << self.doublings);
            (0..runs).for_each(|_| _ = black_box(run()));
            let elapsed = start.elapsed();
            if elapsed >= pace.batch_time / 2 {
                self.spent += elapsed;
                return self.samples.push(elapsed.as_secs_f64() / f64::from(runs));
            }
            self.doublings += 1;
        }
    }

    fn median(mut self) -> Option<f64> {
        self.samples.sort_by(f64::total_cmp);
        self.samples.get(self.samples.len() / 2).copied()
    }
}

impl Measured {
    /// How many times faster `fsa` is than the fastest of the peers that pass `filter`.
    pub fn ratio(&self, filter: impl Fn(&str) -> bool) -> Option<f64> {
        let peers = self.times[1..].iter().filter(|peer| filter(peer.0)).filter_map(|peer| peer.1);
        Some(peers.min_by(f64::total_cmp)? / self.times[0].1?)
    }
}

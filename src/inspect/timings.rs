//! `--time-passes`: adds up the time of each pass, over all functions and threads.

use std::cell::Cell;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use crate::base::ir::Symbol;
use crate::base::listing::Context;
use crate::base::pass::Pass;
use crate::pipeline::observer::{Observer, View};

thread_local! {
    /// When the pass that this thread is running began.
    static BEGAN: Cell<Option<Instant>> = const { Cell::new(None) };
}

pub struct Timings {
    began: Instant,
    /// The steps before the pipeline, which work on the whole file.
    steps: Vec<(&'static str, Duration)>,
    passes: [Mutex<Duration>; Pass::ALL.len()],
}

impl Timings {
    pub fn start() -> Timings {
        let passes = std::array::from_fn(|_| Mutex::default());
        Timings { began: Instant::now(), steps: Vec::new(), passes }
    }

    pub fn step<T>(&mut self, name: &'static str, work: impl FnOnce() -> T) -> T {
        let began = Instant::now();
        let result = work();
        self.steps.push((name, began.elapsed()));
        result
    }

    /// With several threads, the total is more than the time that has elapsed.
    pub fn table(&self) -> String {
        let passes = Pass::ALL.iter().zip(&self.passes);
        let passes = passes.map(|(pass, time)| (pass.name(), *time.lock().expect(UNPOISONED)));
        let mut rows = self.steps.clone();
        rows.extend(passes.filter(|(_, time)| !time.is_zero()));
        let total: Duration = rows.iter().map(|&(_, time)| time).sum();
        rows.push(("total", total));
        let start = |name, time: Duration| format!("{name:18}{:10.3} ms", 1e3 * time.as_secs_f64());
        let row = |&(name, time): &(_, Duration)| {
            format!("{}{:7.1}%\n", start(name, time), 100.0 * time.div_duration_f64(total))
        };
        rows.iter().map(row).collect::<String>() + &start("elapsed", self.began.elapsed()) + "\n"
    }
}

const UNPOISONED: &str = "a panic ends the process";

impl Observer for Timings {
    fn begins(&self, _: Pass, _: Symbol, _: Context) {
        BEGAN.set(Some(Instant::now()));
    }

    fn saw(&self, pass: Pass, _: Symbol, view: View, _: Context) {
        // A round is seen in the middle of its pass.
        if !matches!(view, View::Round(_))
            && let Some(began) = BEGAN.take()
        {
            let time = began.elapsed();
            *self.passes[pass as usize].lock().expect(UNPOISONED) += time;
        }
    }
}

//! Runs independent jobs on several threads, when there is enough to do.

use std::sync::LazyLock;

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::jobserver::{Jobserver, Tokens};

pub struct Workers {
    pool: Option<ThreadPool>,
    /// Given back once the threads are done.
    _tokens: Option<Tokens>,
}

impl Workers {
    /// Starts at most a thread on each processor: idle threads look for work at one another, so
    /// thousands would do nothing else. Without threads, the work is done all the same.
    pub fn new(most_threads: Option<usize>) -> Workers {
        let (threads, _tokens) = claim(most_threads, usize::MAX);
        let pool =
            (threads > 1).then(|| ThreadPoolBuilder::new().num_threads(threads).build().ok());
        Workers { pool: pool.flatten(), _tokens }
    }

    /// Runs all of `work` on one of the threads, which makes each `map` inside it cheap to start.
    pub fn run<R: Send>(&self, work: impl FnOnce() -> R + Send) -> R {
        match &self.pool {
            Some(pool) => pool.install(work),
            None => work(),
        }
    }

    /// The results are in the order of the items.
    pub fn map<T: Send, R: Send>(
        &self,
        items: Vec<T>,
        job: impl Fn(T) -> R + Sync + Send,
    ) -> Vec<R> {
        match &self.pool {
            Some(pool) if items.len() > 1 => {
                pool.install(|| items.into_par_iter().with_max_len(4).map(job).collect())
            }
            _ => items.into_iter().map(job).collect(),
        }
    }

    /// A large job that came last would leave the other threads idle. The results are in no order.
    pub fn map_largest_first<T: Send, R: Send>(
        &self,
        mut items: Vec<T>,
        size: impl Fn(&T) -> usize,
        job: impl Fn(T) -> R + Sync + Send,
    ) -> Vec<R> {
        let Some(pool) = &self.pool else { return self.map(items, job) };
        items.sort_by_cached_key(|item| std::cmp::Reverse(size(item)));
        pool.install(|| items.into_iter().par_bridge().map(job).collect())
    }
}

/// Runs `own` here, and `other` on a second thread. Runs neither if there is no thread to be had.
pub fn side_by_side<R: Send>(
    most_threads: Option<usize>,
    own: impl FnOnce(),
    other: impl FnOnce() -> R + Send,
) -> Option<R> {
    let (2, _tokens) = claim(most_threads, 2) else { return None };
    std::thread::scope(|scope| {
        let helper = std::thread::Builder::new().spawn_scoped(scope, other).ok()?;
        own();
        Some(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

/// Under `make -j`, each thread but the first takes the place of a job.
fn claim(most_threads: Option<usize>, useful: usize) -> (usize, Option<Tokens>) {
    static PROCESSORS: LazyLock<usize> =
        LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));
    if most_threads == Some(1) {
        return (1, None);
    }
    let wanted = useful.min(*PROCESSORS).min(most_threads.unwrap_or(usize::MAX));
    match Jobserver::of_make() {
        Jobserver::Open(pipe) => {
            let tokens = Tokens::take(pipe, wanted.saturating_sub(1));
            (1 + tokens.count(), Some(tokens))
        }
        Jobserver::Withheld if most_threads.is_none() => (1, None),
        Jobserver::Withheld | Jobserver::Absent => (wanted, None),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_huge_number_of_threads_is_cut_to_what_can_run() {
        let processors = std::thread::available_parallelism().unwrap().get();
        let started = Workers::new(Some(100_000)).run(rayon::current_num_threads);
        assert_eq!(started, processors);
    }
}

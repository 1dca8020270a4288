//! Runs independent jobs on several threads, when there is enough to do.

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

pub struct Workers {
    pool: Option<ThreadPool>,
}

impl Workers {
    /// `None` asks for a thread on each processor. Without threads, the work is done all the same.
    pub fn new(threads: Option<usize>) -> Workers {
        let threads =
            threads.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from));
        let pool =
            (threads > 1).then(|| ThreadPoolBuilder::new().num_threads(threads).build().ok());
        Workers { pool: pool.flatten() }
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
}

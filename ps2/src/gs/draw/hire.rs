//! Threads that outlive a console for a while, in case another wants them.
//!
//! A system may start a new thread on its parent's core and leave it there for longer than a frame
//! takes, but it wakes a sleeping one on a core that is idle.

use std::sync::{Condvar, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use super::easel::lock;

/// How long a thread waits for another job before it ends.
const LINGERING: Duration = Duration::from_secs(5);

type Job = Box<dyn FnOnce() + Send>;

struct Pool {
    jobs: Vec<Job>,
    /// Never fewer than the jobs.
    idle: usize,
}

static POOL: Mutex<Pool> = Mutex::new(Pool { jobs: Vec::new(), idle: 0 });
static HAS_JOB: Condvar = Condvar::new();

/// Starts a job on a thread of its own, and says whether one could be had.
pub(super) fn start(job: impl FnOnce() + Send + 'static) -> bool {
    let mut pool = lock(&POOL);
    if pool.idle > pool.jobs.len() {
        pool.jobs.push(Box::new(job));
        drop(pool);
        HAS_JOB.notify_one();
        return true;
    }
    drop(pool);
    let work = move || {
        job();
        std::iter::from_fn(next_job).for_each(|job| job());
    };
    thread::Builder::new().name("gs".into()).spawn(work).is_ok()
}

fn next_job() -> Option<Job> {
    let mut pool = lock(&POOL);
    pool.idle += 1;
    let waited = HAS_JOB.wait_timeout_while(pool, LINGERING, |pool| pool.jobs.is_empty());
    let (mut pool, _) = waited.unwrap_or_else(PoisonError::into_inner);
    pool.idle -= 1;
    pool.jobs.pop()
}

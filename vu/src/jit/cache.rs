//! The regions of the whole process, found by content, and the thread that compiles them.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::region::Region;
use super::{Code, Key};

/// The sum of the regions' costs, above which the least recently found are dropped.
pub(super) const CAPACITY: u64 = 1 << 14;

/// The most recently found is first.
static REGIONS: Mutex<VecDeque<Arc<Region>>> = Mutex::new(VecDeque::new());
static IS_COMPILING: AtomicBool = AtomicBool::new(false);

/// A region for this entry, made from the same pairs. It may not be compiled yet.
pub(super) fn find(key: &Key, code: &Code) -> Option<Arc<Region>> {
    let mut regions = regions();
    let place = regions.iter().position(|region| region.matches(key, code))?;
    let region = regions.remove(place)?;
    regions.push_front(region.clone());
    Some(region)
}

/// Makes a region. Unless the caller will compile it, another thread does. There is one such thread
/// at most, and no queue: while it is busy, this gives nothing.
pub(super) fn add(key: Key, code: &Code, caller_compiles: bool) -> Option<Arc<Region>> {
    let turn = if caller_compiles { None } else { Some(Turn::take()?) };
    let region = Arc::new(Region::new(key, code));
    {
        let mut regions = regions();
        regions.push_front(region.clone());
        let mut total = 0;
        regions.retain(|region| {
            total += region.cost();
            total <= CAPACITY
        });
    }
    if let Some(turn) = turn {
        let job = region.clone();
        let compile = move || {
            job.compile();
            drop(turn);
        };
        if std::thread::Builder::new().name("vu-jit".into()).spawn(compile).is_err() {
            region.compile();
        }
    }
    Some(region)
}

pub(super) fn regions() -> MutexGuard<'static, VecDeque<Arc<Region>>> {
    REGIONS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The right to be the compiling thread.
struct Turn;

impl Turn {
    fn take() -> Option<Self> {
        if IS_COMPILING.swap(true, Ordering::Acquire) { None } else { Some(Self) }
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        IS_COMPILING.store(false, Ordering::Release);
    }
}

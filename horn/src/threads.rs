//! Shares long jobs among threads.
//!
//! The threads are the job's own, and the caller is one of them. So a job never waits behind other
//! work in a pool, and any thread may ask for one, with any lock held.

use std::num::NonZeroUsize;
use std::sync::{LazyLock, Mutex, PoisonError};
use std::{panic, thread};

/// Fewer ribs than this are done before a thread could start.
const LEAST_RIBS_FOR_A_THREAD: usize = 10_000;

/// How many threads this many ribs are worth, up to `most` or else the number of cores.
pub(crate) fn worth(ribs: usize, most: Option<NonZeroUsize>) -> usize {
    static CORES: LazyLock<usize> = LazyLock::new(|| thread::available_parallelism().map_or(1, usize::from));
    match ribs / LEAST_RIBS_FOR_A_THREAD {
        0 | 1 => 1,
        worth => worth.min(most.map_or_else(|| *CORES, usize::from)),
    }
}

/// How long to make the pieces of a job. Each thread gets several, since some take longer than others.
pub(crate) fn piece_length(length: usize, threads: usize) -> usize {
    length.div_ceil(if threads > 1 { 4 * threads } else { 1 }).max(1)
}

/// The result of `work` on each piece, in the pieces' order.
pub(crate) fn share<Piece, Done: Send>(
    threads: usize,
    pieces: impl Iterator<Item = Piece> + Send,
    work: impl Fn(Piece) -> Done + Sync,
) -> Vec<Done> {
    if threads <= 1 {
        return pieces.map(work).collect();
    }
    let pieces = Mutex::new(pieces.enumerate());
    let next = || pieces.lock().unwrap_or_else(PoisonError::into_inner).next();
    let take_turns =
        || std::iter::from_fn(next).map(|(index, piece)| (index, work(piece))).collect::<Vec<_>>();
    let mut done = thread::scope(|scope| {
        // If the system has no thread to give, the others do its share.
        let helpers: Vec<_> = (1..threads)
            .filter_map(|_| thread::Builder::new().spawn_scoped(scope, take_turns).ok())
            .collect();
        let mut done = take_turns();
        for helper in helpers {
            done.extend(helper.join().unwrap_or_else(|cause| panic::resume_unwind(cause)));
        }
        done
    });
    done.sort_unstable_by_key(|&(index, _)| index);
    done.into_iter().map(|(_, done)| done).collect()
}

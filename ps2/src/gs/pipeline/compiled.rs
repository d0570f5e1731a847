//! Pipelines that are compiled at run time, and kept for every console in the process.

#![allow(unsafe_code)]

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use lifeform_native::{Code, Tuning};

use super::Quad;
use super::cache::Cache;
use super::emit::emit;
use super::recipe::{Recipe, Tables};
use super::shape::Shape;
use crate::gs::vram::Vram;

/// The shapes that are remembered. Each holds at most a page or two of code.
const CAPACITY: usize = 64;
/// A shape is compiled once it has drawn so much that compiling would have paid for itself.
const QUADS_TO_REPAY: u64 = 1 << 15;

/// Empty until the shape is compiled, and then `None` if this computer cannot do that.
type Slot = Arc<OnceLock<Option<Code>>>;

static CACHE: Mutex<Cache<Shape, Slot>> = Mutex::new(Cache::new(CAPACITY));

/// Draws the quads if their shape is, or can now be, compiled.
pub(super) fn draw(recipe: &Recipe, quads: &[Quad], vram: &mut Vram, compiles_at_once: bool) -> bool {
    let mut cache = CACHE.lock().unwrap_or_else(PoisonError::into_inner);
    let (slot, work) = cache.get(recipe.shape, quads.len() as u64);
    // This keeps the code alive, even if another console has it evicted meanwhile.
    let slot = slot.clone();
    drop(cache);
    if compiles_at_once || work >= QUADS_TO_REPAY {
        slot.get_or_init(|| Code::compile(Tuning::AsWritten, |function| emit(function, recipe.shape)).ok());
    }
    let Some(Some(code)) = slot.get().filter(|_| !quads.is_empty()) else { return false };
    let quads = quads.as_ptr_range();
    // SAFETY: `emit` gives the function this signature, and keeps it inside the quads, of which there
    // is one, the tables and VRAM. `slot` holds the code until it has returned.
    unsafe {
        let run: extern "C" fn(*const Quad, *const Quad, *const Tables, *mut u32) =
            std::mem::transmute(code.address());
        run(quads.start, quads.end, &recipe.tables, vram.0.as_mut_ptr());
    }
    true
}

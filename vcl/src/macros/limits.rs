//! Bounds that turn runaway macros into errors. Real programs stay a hundred times below them.

/// Of includes, macro calls and loops together; and of brackets in an expression.
pub(super) const DEEPEST_NESTING: usize = 200;
/// In bytes, after expansion.
pub(super) const LONGEST_LINE: usize = 64 * 1024;
/// In one file, and in the result.
pub(super) const MOST_LINES: usize = 200_000;
pub(super) const MOST_ERRORS: usize = 20;
pub(super) const MOST_WARNINGS: usize = 20;
/// Roughly in bytes handled.
const MOST_WORK: usize = 64 * 1024 * 1024;
/// What a line or token costs beyond its bytes, so that empty ones count too.
const OVERHEAD: usize = 32;

/// The work done so far, which bounds both time and memory.
#[derive(Default)]
pub(super) struct Work(usize);

impl Work {
    /// Counts one line or token.
    pub(super) fn spend(&mut self, bytes: usize) -> Result<(), String> {
        self.0 += bytes + OVERHEAD;
        if self.is_spent() {
            return Err("the macros expand to too much text; one may repeat without end".into());
        }
        Ok(())
    }

    pub(super) fn is_spent(&self) -> bool {
        self.0 > MOST_WORK
    }
}

pub(super) fn check_length(line: &str) -> Result<(), String> {
    if line.len() > LONGEST_LINE {
        return Err(format!("the line comes to more than {} KiB", LONGEST_LINE / 1024));
    }
    Ok(())
}

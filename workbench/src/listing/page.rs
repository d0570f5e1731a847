//! The listing's lines: an address, an indent, and text.

use std::collections::HashSet;
use std::fmt::Display;
use std::io::{self, Write};

use lifeform_ps2::MemoryAddress;

use super::ListingOptions;

/// How far a line is nested under its DMA tag.
#[derive(Clone, Copy)]
pub(super) struct Depth(pub(super) usize);

impl Depth {
    pub(super) const TAG: Self = Self(0);
    pub(super) const CODE: Self = Self(1);
    pub(super) const DATA: Self = Self(2);

    pub(super) fn inner(self) -> Self {
        Self(self.0 + 1)
    }
}

pub(super) struct Page<'a> {
    pub(super) options: &'a ListingOptions,
    /// What is being read has been listed before, so only new errors are shown.
    pub(super) is_quiet: bool,
    pub(super) open_calls: usize,
    pub(super) errors: usize,
    out: &'a mut dyn Write,
    marked: HashSet<(MemoryAddress, String)>,
}

impl<'a> Page<'a> {
    pub(super) fn new(options: &'a ListingOptions, out: &'a mut dyn Write) -> Self {
        Self { options, is_quiet: false, open_calls: 0, errors: 0, out, marked: HashSet::new() }
    }

    /// Starts a chain, whose addresses are its own.
    pub(super) fn start(&mut self, heading: impl Display) -> io::Result<()> {
        self.marked.clear();
        (self.is_quiet, self.open_calls) = (false, 0);
        writeln!(self.out, "; {heading}")
    }

    pub(super) fn line(&mut self, at: MemoryAddress, depth: Depth, text: impl Display) -> io::Result<()> {
        if self.is_quiet { Ok(()) } else { self.write(at, depth, text) }
    }

    pub(super) fn error(&mut self, at: MemoryAddress, depth: Depth, cause: impl Display) -> io::Result<()> {
        let is_new = self.mark(at, depth, format!("^ error: {cause}"))?;
        self.errors += usize::from(is_new);
        Ok(())
    }

    pub(super) fn warning(&mut self, at: MemoryAddress, depth: Depth, cause: impl Display) -> io::Result<()> {
        self.mark(at, depth, format!("^ warning: {cause}")).map(drop)
    }

    /// How many rows of plain data are shown.
    pub(super) fn data_rows(&self) -> usize {
        self.options.data_rows.unwrap_or(usize::MAX).min(self.detail_rows())
    }

    /// How many instruction pairs or A+D writes are shown.
    pub(super) fn detail_rows(&self) -> usize {
        if self.is_quiet || self.options.brief { 0 } else { usize::MAX }
    }

    /// Stands for the rows from `at` on.
    pub(super) fn left_out(&mut self, at: MemoryAddress, depth: Depth, rows: usize) -> io::Result<()> {
        if self.options.brief { Ok(()) } else { self.line(at, depth, format_args!("... {rows} more")) }
    }

    fn mark(&mut self, at: MemoryAddress, depth: Depth, text: String) -> io::Result<bool> {
        let is_new = self.marked.insert((at, text.clone()));
        if is_new {
            self.write(at, depth, text)?;
        }
        Ok(is_new)
    }

    fn write(&mut self, at: MemoryAddress, depth: Depth, text: impl Display) -> io::Result<()> {
        writeln!(self.out, "{at}  {:indent$}{text}", "", indent = 2 * (self.open_calls + depth.0))
    }
}

//! The DMA disassembler. It reads a chain without running it.

mod dma;
mod fields;
mod gif;
mod page;
mod registers;
mod unpack;
mod vif;

#[cfg(test)]
mod tests;

use std::io::{self, Write};

use lifeform_ps2::{Chain, Channel};

use dma::Walker;
use page::Page;
use vif::VifStream;

/// How much a listing shows. Errors are marked whatever it leaves out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ListingOptions {
    /// The elements shown under an UNPACK, and the loops under a GIF tag. `None` shows them all.
    /// Default 4.
    pub data_rows: Option<usize>,
    /// Shows only DMA tags, VIF codes other than NOP, and GIF tags.
    pub brief: bool,
    /// Shows a subroutine, or a `ref` tag's data, every time that it is sent.
    pub repeats: bool,
}

impl Default for ListingOptions {
    fn default() -> Self {
        Self { data_rows: Some(4), brief: false, repeats: false }
    }
}

/// Lists chains that are sent one after another, and gives the number of errors that it marked.
pub fn list(chains: &[Chain], options: &ListingOptions, out: &mut dyn Write) -> io::Result<usize> {
    let mut page = Page::new(options, out);
    let mut vif = VifStream::default();
    for (chain, number) in chains.iter().zip(1..) {
        for channel in [Channel::Vif1, Channel::Gif] {
            let Some(start) = chain.start_of(channel) else { continue };
            let route = match (channel, chain.transfers_tags()) {
                (Channel::Vif1, true) => "VIF1, TTE on",
                (Channel::Vif1, false) => "VIF1, TTE off",
                _ => "the GIF (PATH3)",
            };
            page.start(format_args!("chain {number} of {}, from {start} to {route}", chains.len()))?;
            Walker::new(chain, channel, &mut page, &mut vif).list()?;
        }
    }
    Ok(page.errors)
}

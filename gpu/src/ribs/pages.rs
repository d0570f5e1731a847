//! A record for each rib, spread over buffers that every adapter can hold.

use std::ops::Range;

use bytemuck::Pod;
use rayon::prelude::*;

use crate::GpuError;
use crate::device::Gpu;

/// At under 128 bytes a rib, a page is far below the 256 MB that wgpu promises.
pub(super) const PAGE_RIBS: u32 = 1 << 16;
/// Fewer ribs than this are not worth another thread.
pub(super) const LEAST_SHARE: usize = 4096;
/// A spare buffer is not taken if it is more than this many times too large.
const MOST_WASTE: u64 = 4;

#[derive(Default)]
pub(super) struct Pages(Vec<wgpu::Buffer>);

impl Pages {
    /// `record` is given each index in `order`. Only one page at a time is in the host's memory.
    pub(super) fn upload<Record: Pod + Send>(
        gpu: &Gpu,
        order: &[u32],
        spare: &mut Vec<wgpu::Buffer>,
        record: impl Fn(usize) -> Record + Sync,
    ) -> Result<Self, GpuError> {
        let (mut pages, mut records) = (Vec::new(), Vec::new());
        for ribs in order.chunks(PAGE_RIBS as usize) {
            let made = ribs.par_iter().with_min_len(LEAST_SHARE).map(|&rib| record(rib as usize));
            made.collect_into_vec(&mut records);
            let bytes = size_of_val(&records[..]) as u64;
            let page = match spare.iter().position(|it| (bytes..=MOST_WASTE * bytes).contains(&it.size())) {
                Some(place) => spare.swap_remove(place),
                None => {
                    gpu.buffer("ribs", bytes, wgpu::BufferUsages::VERTEX | wgpu::BufferUsages::COPY_DST)?
                }
            };
            // Waiting for the last page frees its staging memory for this one.
            gpu.wait()?;
            gpu.write(&page, bytemuck::cast_slice(&records));
            gpu.queue.submit([]);
            pages.push(page);
        }
        Ok(Self(pages))
    }

    /// The parts of a range of slots, each as a page and a range within it.
    pub(super) fn locate(&self, slots: Range<u32>) -> impl Iterator<Item = (&wgpu::Buffer, Range<u32>)> {
        (slots.start / PAGE_RIBS..slots.end.div_ceil(PAGE_RIBS)).map(move |page| {
            let first = page * PAGE_RIBS;
            (&self.0[page as usize], slots.start.saturating_sub(first)..(slots.end - first).min(PAGE_RIBS))
        })
    }

    pub(super) fn into_buffers(self) -> impl Iterator<Item = wgpu::Buffer> {
        self.0.into_iter()
    }
}

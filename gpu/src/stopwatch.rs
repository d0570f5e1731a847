//! Timing a pass on the device.

use std::time::Duration;

use crate::GpuError;
use crate::device::Gpu;

/// Where a frame's time was read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Timer {
    /// The device's own clock, at the start and end of the pass.
    Timestamps,
    /// The host's clock, from submitting the pass until the device is idle.
    Wall,
}

impl Timer {
    /// `timestamp` or `wall`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Timestamps => "timestamp",
            Self::Wall => "wall",
        }
    }
}

pub(crate) struct Stopwatch {
    queries: wgpu::QuerySet,
    resolved: wgpu::Buffer,
    readback: wgpu::Buffer,
}

const START_AND_END_BYTES: u64 = 2 * wgpu::QUERY_SIZE as u64;

impl Stopwatch {
    /// Gives `None` on an adapter without timestamp queries.
    pub(crate) fn new(gpu: &Gpu) -> Result<Option<Self>, GpuError> {
        use wgpu::BufferUsages as Usage;
        if !gpu.device.features().contains(wgpu::Features::TIMESTAMP_QUERY) {
            return Ok(None);
        }
        let descriptor = wgpu::QuerySetDescriptor { label: None, ty: wgpu::QueryType::Timestamp, count: 2 };
        Ok(Some(Self {
            queries: gpu.device.create_query_set(&descriptor),
            resolved: gpu.buffer(
                "timestamps",
                START_AND_END_BYTES,
                Usage::QUERY_RESOLVE | Usage::COPY_SRC,
            )?,
            readback: gpu.buffer("timestamps", START_AND_END_BYTES, Usage::MAP_READ | Usage::COPY_DST)?,
        }))
    }

    pub(crate) fn around_pass(&self) -> wgpu::RenderPassTimestampWrites<'_> {
        wgpu::RenderPassTimestampWrites {
            query_set: &self.queries,
            beginning_of_pass_write_index: Some(0),
            end_of_pass_write_index: Some(1),
        }
    }

    /// The length of the pass that has just finished, or `None` if the device's clock did not move.
    pub(crate) fn read(&self, gpu: &Gpu) -> Result<Option<Duration>, GpuError> {
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        encoder.resolve_query_set(&self.queries, 0..2, &self.resolved, 0);
        encoder.copy_buffer_to_buffer(&self.resolved, 0, &self.readback, 0, START_AND_END_BYTES);
        gpu.queue.submit([encoder.finish()]);
        let [start, end] = gpu.read(&self.readback, bytemuck::pod_read_unaligned::<[u64; 2]>)?;
        let nanoseconds = |ticks: u64| (ticks as f64 * f64::from(gpu.queue.get_timestamp_period())) as u64;
        Ok((end > start).then(|| Duration::from_nanos(nanoseconds(end - start))))
    }
}

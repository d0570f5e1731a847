//! What a run did, and how long it took.

use std::ops::AddAssign;

use lifeform_vu::Cycles;

use crate::MemoryAddress;

/// The counts of one run. `+=` sums the runs of a frame that was cut into several chains.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// VU clocks from the fetch of the first DMA tag until the GS has drawn its last pixel and
    /// every other chip is idle.
    pub cycles: Cycles,
    /// How much of that time each chip worked.
    pub busy: Busy,
    /// Microprograms started.
    pub programs: u64,
    /// PATH1 packets sent by XGKICK.
    pub kicks: u64,
    /// VIF codes with the I bit, and tags whose IRQ bit stopped a channel.
    pub interrupts: u64,
    /// The tag whose IRQ bit stopped a channel that was not restarted.
    pub stopped_at: Option<MemoryAddress>,
    /// Vertices kicked to the GS, those with ADC and those of sprites included.
    pub vertices: u64,
    /// Triangles that the GS set up, whether or not they covered a pixel.
    pub triangles: u64,
    /// Sprites that the GS set up.
    pub sprites: u64,
    /// Lines that the GS set up.
    pub lines: u64,
    /// Points that the GS set up.
    pub points: u64,
    /// Pixels covered inside the scissor, before the depth test.
    pub pixels: u64,
}

/// Each chip's working time in VU clocks. Waiting for another chip is not work.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Busy {
    /// Fetching tags, winning the bus and sending quadwords.
    pub dmac: Cycles,
    /// Decoding, unpacking, loading and starting programs. DIRECT data counts for the GIF.
    pub vif: Cycles,
    /// Running a program, with its own stalls but not its waits for an earlier XGKICK.
    pub vu: Cycles,
    /// Reading tags and data.
    pub gif: Cycles,
    /// Setting up and filling.
    pub gs: Cycles,
}

impl AddAssign for Report {
    fn add_assign(&mut self, other: Self) {
        self.cycles += other.cycles;
        self.busy.dmac += other.busy.dmac;
        self.busy.vif += other.busy.vif;
        self.busy.vu += other.busy.vu;
        self.busy.gif += other.busy.gif;
        self.busy.gs += other.busy.gs;
        self.programs += other.programs;
        self.kicks += other.kicks;
        self.interrupts += other.interrupts;
        self.stopped_at = other.stopped_at.or(self.stopped_at);
        self.vertices += other.vertices;
        self.triangles += other.triangles;
        self.sprites += other.sprites;
        self.lines += other.lines;
        self.points += other.points;
        self.pixels += other.pixels;
    }
}

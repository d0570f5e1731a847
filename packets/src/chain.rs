//! The packet compiler: turns a frame's ribs into uploads and starts, and those into a DMA chain.

use std::ops::Range;

use lifeform_horn::{Mesh, Rib, Scene};
use lifeform_methods::vu::{RIBS_AT_ONCE, Worksheet};
use lifeform_ps2::{Chain, ChainBuilder, Destination, MAIN_MEMORY_BYTES, Packet, Subroutine, gs};
use lifeform_vu::{PairAddress, Qword, QwordAddress};
use rustc_hash::FxHashMap;

use crate::batch::{Batch, batches};
use crate::flushes::{InUse, Wait};
use crate::layout::{Layout, keeps_primitive};
use crate::microprogram::Microprogram;
use crate::screen::Screen;
use crate::source::Loop;
use crate::stage::{Stage, rib_inputs};
use crate::{Dataflow, DrawError, DrawOptions};

/// A chain is sent once it passes this size, which leaves room for any one rib's packets.
pub(crate) const FULL_CHAIN_BYTES: usize = MAIN_MEMORY_BYTES - 64 * 1024;

/// The compiler's passes. Each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Passes {
    /// Each rib is sent everything, in the script's order, behind a FLUSH.
    None,
    DropRepeats,
    Order,
    Merge,
    Pack,
    Flushes,
}

impl Passes {
    pub(crate) const ALL: Self = Self::Flushes;
}

/// What went into a frame's chains.
#[derive(Clone, Debug, Default)]
pub(crate) struct Written {
    /// The rib that each MSCAL draws.
    pub(crate) calls: Vec<u32>,
    /// How many vertices each loop was given.
    pub(crate) vertices: [u64; 3],
    pub(crate) unpacks: u64,
    /// Of the UNPACKs and their data.
    pub(crate) sent_bytes: u64,
    pub(crate) chain_bytes: u64,
    pub(crate) flushes: u64,
}

/// Hands the frame to `send` as one chain, or as several if it is larger than `full_bytes`.
pub(crate) fn write_frame(
    scene: &Scene,
    options: &DrawOptions,
    program: &Microprogram,
    passes: Passes,
    full_bytes: usize,
    mut send: impl FnMut(Chain) -> Result<(), DrawError>,
) -> Result<Written, DrawError> {
    let screen = Screen::new(options.size)?;
    let stage = Stage::new(scene, &options.look, screen);
    let inputs = stage.frame_inputs();
    let sheets = program.codes.each_ref().map(|code| code.for_frame(&inputs));
    let header_runs = program.codes.each_ref().map(|code| runs(&code.header, passes));
    let mut writer = Writer::new(program, sheets, &header_runs, passes);
    writer.chain.cnt().flush().direct_registers(&screen.set_up(scene.background));
    if let Some(texture) = options.look.texture() {
        let (upload, writes) = screen.texture(&texture)?;
        writer.chain.cnt().direct(&upload).direct_registers(&writes);
    }
    writer.load_program();

    let visible =
        (0..).zip(scene.form.ribs()).filter_map(|(index, rib)| Some((index, rib, stage.loop_for(rib)?)));
    let mut ribs: Vec<(u32, &Rib, Loop)> = visible.collect();
    if passes >= Passes::Order {
        ribs.sort_by_key(|(_, rib, _)| rib.primitive);
    }
    let mut cut: Option<(u32, Vec<Batch>)> = None;
    for ribs in ribs.chunk_by(|a, b| a.1.primitive == b.1.primitive && passes >= Passes::Order) {
        let primitive = ribs[0].1.primitive;
        cut.take_if(|(known, _)| *known != primitive);
        let mesh = || Mesh::new(scene.form.primitive(ribs[0].1), options.detail);
        for (number, batch) in
            cut.get_or_insert_with(|| (primitive, batches(&mesh(), &program.layout))).1.iter().enumerate()
        {
            for ribs in ribs.chunks(RIBS_AT_ONCE) {
                writer.work_out_headers(ribs);
                for (place, &(index, _, kind)) in ribs.iter().enumerate() {
                    writer.draw((primitive, number), batch, place, kind);
                    writer.written.calls.push(index);
                    if writer.chain.bytes() > full_bytes {
                        send(writer.take_chain()?)?;
                    }
                }
            }
        }
    }
    writer.chain.cnt().flush().direct_registers(&[gs::Finish.into()]);
    send(writer.take_chain()?)?;
    Ok(writer.written)
}

/// A primitive's number, and that of one of its batches.
type BatchId = (u32, usize);

/// Quadwords of a table that share an UNPACK.
#[derive(Clone, Copy)]
struct Run {
    length: usize,
    sends_w: bool,
}

/// Quadwords that leave w unused are sent without it. `table` says of each whether it uses w.
fn runs<'a>(table: impl IntoIterator<Item = &'a (String, bool)>, passes: Passes) -> Vec<Run> {
    let sends_w: Vec<bool> = table.into_iter().map(|&(_, uses_w)| uses_w || passes < Passes::Pack).collect();
    let runs = sends_w.chunk_by(|a, b| a == b && passes >= Passes::Merge);
    runs.map(|run| Run { length: run.len(), sends_w: run[0] }).collect()
}

struct Writer<'a> {
    chain: ChainBuilder,
    program: &'a Microprogram,
    layout: &'a Layout,
    sheets: [Worksheet<'a>; 3],
    entries: [PairAddress; 3],
    header_runs: &'a [Vec<Run>; 3],
    /// Room for one header.
    header: Vec<Qword>,
    passes: Passes,
    in_use: InUse,
    /// The batch whose vertices or tags the area at each address holds.
    resident: FxHashMap<usize, BatchId>,
    /// The packets in this chain that upload a batch to an address.
    subroutines: FxHashMap<(BatchId, usize), Subroutine>,
    written: Written,
}

impl<'a> Writer<'a> {
    fn new(
        program: &'a Microprogram,
        sheets: [Worksheet<'a>; 3],
        header_runs: &'a [Vec<Run>; 3],
        passes: Passes,
    ) -> Self {
        let (chain, in_use, resident, subroutines, written) = Default::default();
        Self {
            chain,
            program,
            layout: &program.layout,
            sheets,
            entries: Loop::ALL.map(|kind| program.entry(kind)),
            header_runs,
            header: Vec::new(),
            passes,
            in_use,
            resident,
            subroutines,
            written,
        }
    }

    fn load_program(&mut self) {
        let packet = self.chain.cnt().mpg(PairAddress::new(0), self.program.code.pairs()).stcycl(1, 1);
        if self.layout.dataflow == Dataflow::Quad {
            let [first, second] = [0, 1].map(|slot| self.layout.base(slot) as u16);
            packet.base(QwordAddress::new(first)).offset(second - first);
        }
    }

    fn work_out_headers(&mut self, ribs: &[(u32, &Rib, Loop)]) {
        for kind in Loop::ALL.into_iter().filter(|&kind| ribs.iter().any(|rib| rib.2 == kind)) {
            self.sheets[kind as usize].work_out(ribs.iter().map(|(_, rib, _)| rib_inputs(rib)));
        }
    }

    /// `rib` is an index into those whose headers were last worked out.
    fn draw(&mut self, id: BatchId, batch: &Batch, rib: usize, kind: Loop) {
        let (layout, count) = (self.layout, self.written.calls.len());
        let (number, constants) = (count % layout.slots.len(), 0..layout.constant_qwords);
        let slot = &layout.slots[number];
        if self.passes < Passes::Flushes {
            self.wait(Some(Wait::ForKick));
        }
        if count == 0 || self.passes < Passes::DropRepeats {
            let qwords: Vec<Qword> = self.sheets.iter().flat_map(Worksheet::constants).collect();
            let runs = runs(self.program.codes.iter().flat_map(|code| &code.constants), self.passes);
            self.upload_table(&constants, Destination::Absolute(QwordAddress::new(0)), &qwords, &runs);
        }
        self.upload_batch(id, &slot.input, [(0, &batch.input[..])].into_iter());
        self.upload_batch(
            id,
            &slot.output,
            batch.tags.iter().map(|(at, tag)| (*at, std::slice::from_ref(tag))),
        );

        let mut header = std::mem::take(&mut self.header);
        header.clear();
        header.extend(self.sheets[kind as usize].header(rib));
        let to = match layout.dataflow {
            Dataflow::Quad => Destination::FromTops(0),
            _ => Destination::Absolute(QwordAddress::new(slot.header.start as u16)),
        };
        self.upload_table(&slot.header, to, &header, &self.header_runs[kind as usize]);
        self.header = header;
        if layout.slots.len() > 1 && layout.dataflow != Dataflow::Quad {
            self.chain.cnt().itop(layout.base(number) as u16);
        }
        let wait = self.in_use.start(slot, constants);
        self.wait(wait.filter(|_| self.passes >= Passes::Flushes));
        self.chain.cnt().mscal(self.entries[kind as usize]);
        self.written.vertices[kind as usize] += batch.turns as u64;
    }

    /// `parts` are each at an offset into the area.
    fn upload_batch<'b>(
        &mut self,
        id: BatchId,
        area: &Range<usize>,
        parts: impl Iterator<Item = (usize, &'b [Qword])> + Clone,
    ) {
        let Some((_, first)) = parts.clone().next() else { return };
        let may_stay = keeps_primitive(self.layout.dataflow) && self.passes >= Passes::DropRepeats;
        if self.resident.insert(area.start, id) == Some(id) && may_stay {
            return;
        }
        self.wait_to_upload(area);
        parts.clone().for_each(|(_, qwords)| self.count_unpack(qwords.len(), size_of::<Qword>()));
        let write = |packet: &mut Packet| {
            for (offset, qwords) in parts {
                packet.unpack(Destination::Absolute(QwordAddress::new((area.start + offset) as u16)), qwords);
            }
        };
        if self.passes >= Passes::Merge && first.len() > 1 {
            let subroutine =
                *self.subroutines.entry((id, area.start)).or_insert_with(|| self.chain.subroutine(write));
            self.chain.call(subroutine);
        } else {
            write(self.chain.cnt());
        }
    }

    fn upload_table(&mut self, area: &Range<usize>, mut to: Destination, mut qwords: &[Qword], runs: &[Run]) {
        self.wait_to_upload(area);
        for &Run { length, sends_w } in runs {
            let (part, packet) = (qwords.split_off(..length).unwrap_or_default(), self.chain.cnt());
            _ = if sends_w { packet.unpack(to, part) } else { packet.unpack_xyz(to, part) };
            self.count_unpack(length, size_of::<u32>() * if sends_w { 4 } else { 3 });
            to = match to {
                Destination::Absolute(at) => Destination::Absolute(at.offset(length as u16)),
                Destination::FromTops(at) => Destination::FromTops(at + length as u16),
            };
        }
    }

    fn wait_to_upload(&mut self, area: &Range<usize>) {
        let wait = self.in_use.upload(area);
        self.wait(wait.filter(|_| self.passes >= Passes::Flushes));
    }

    fn wait(&mut self, wait: Option<Wait>) {
        match wait {
            Some(Wait::ForProgram) => self.chain.cnt().flushe(),
            Some(Wait::ForKick) => self.chain.cnt().flush(),
            None => return,
        };
        self.written.flushes += 1;
    }

    fn count_unpack(&mut self, qwords: usize, bytes_each: usize) {
        let codes = qwords.div_ceil(Packet::MOST_UNPACKED);
        self.written.unpacks += codes as u64;
        self.written.sent_bytes += (codes * size_of::<u32>() + qwords * bytes_each) as u64;
    }

    fn take_chain(&mut self) -> Result<Chain, DrawError> {
        self.subroutines.clear();
        self.written.chain_bytes += self.chain.bytes() as u64;
        Ok(std::mem::take(&mut self.chain).end()?)
    }
}

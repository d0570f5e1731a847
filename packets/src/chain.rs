//! Lays out a frame's DMA chain, in the `quad` dataflow.
//!
//! Why no buffer is reused too soon, whatever the timing:
//! - A header goes to the buffer of the rib before last. The last rib's MSCAL has been passed, so
//!   that earlier program has ended.
//! - A program writes the output of the rib before last. The last rib's program could not end
//!   until its own XGKICK had begun, and so until that output had been sent.
//! - A batch is replaced only after FLUSHE. The GIF never reads it.

use lifeform_horn::{Mesh, Rib, Scene};
use lifeform_ps2::{Chain, ChainBuilder, Destination, MAIN_MEMORY_BYTES, gs};
use lifeform_vu::{PairAddress, Qword};

use crate::batch::batches;
use crate::header::{Header, Headers};
use crate::microprogram::Microprogram;
use crate::screen::Screen;
use crate::{DrawError, DrawOptions};

/// A chain is sent once it passes this size, which leaves room for any one packet.
pub(crate) const FULL_CHAIN_BYTES: usize = MAIN_MEMORY_BYTES - 64 * 1024;

/// Hands the frame to `send` as one chain, or as several if it is larger than `full_bytes`.
/// Gives the index of the rib that each MSCAL draws, if it draws one.
pub(crate) fn write_frame(
    scene: &Scene,
    options: &DrawOptions,
    program: &Microprogram,
    full_bytes: usize,
    send: impl FnMut(Chain) -> Result<(), DrawError>,
) -> Result<Vec<Option<u32>>, DrawError> {
    let screen = Screen::new(options.size)?;
    let headers = Headers::new(scene, screen);
    let mut writer = Writer { chain: ChainBuilder::new(), program, full_bytes, send };
    writer.set_up(&screen.set_up(scene.background), &headers.constants());

    let mut calls = vec![None];
    let mut ribs: Vec<(u32, &Rib)> =
        (0..).zip(scene.form.ribs()).filter(|(_, rib)| headers.is_visible(rib)).collect();
    ribs.sort_by_key(|(_, rib)| rib.primitive);
    for ribs in ribs.chunk_by(|(_, first), (_, second)| first.primitive == second.primitive) {
        let mesh = Mesh::new(scene.form.primitive(ribs[0].1), options.detail);
        for batch in batches(&mesh, program.map.batch_qwords) {
            writer.load_batch(&batch);
            for &(index, rib) in ribs {
                calls.push(Some(index));
                writer.draw_rib(&headers.header(rib))?;
            }
        }
    }
    writer.chain.cnt().flush().direct_registers(&[gs::Finish.into()]);
    writer.send_chain()?;
    Ok(calls)
}

struct Writer<'program, Send> {
    chain: ChainBuilder,
    program: &'program Microprogram,
    full_bytes: usize,
    send: Send,
}

impl<Send: FnMut(Chain) -> Result<(), DrawError>> Writer<'_, Send> {
    fn set_up(&mut self, registers: &[gs::Write], constants: &[Qword]) {
        let Microprogram { code, map, set_up, .. } = self.program;
        (self.chain.cnt())
            .flush()
            .direct_registers(registers)
            .mpg(PairAddress::new(0), code.pairs())
            .stcycl(1, 1)
            .unpack(Destination::Absolute(map.constants), constants)
            .mscal(*set_up)
            .base(map.buffer_base)
            .offset(map.buffer_qwords);
    }

    fn load_batch(&mut self, batch: &[Qword]) {
        let packet = self.chain.subroutine(|packet| {
            packet.flushe().unpack(Destination::Absolute(self.program.map.batch), batch);
        });
        self.chain.call(packet);
    }

    fn draw_rib(&mut self, header: &Header) -> Result<(), DrawError> {
        let entry = if header.is_even { self.program.rib } else { self.program.uneven_rib };
        self.chain.cnt().unpack(Destination::FromTops(0), header.qwords()).mscal(entry);
        if self.chain.bytes() > self.full_bytes { self.send_chain() } else { Ok(()) }
    }

    fn send_chain(&mut self) -> Result<(), DrawError> {
        (self.send)(std::mem::take(&mut self.chain).end()?)
    }
}

//! The five ways of buffering a rib, with every choice of flushes.

use super::*;

/// Moves a triangle by its header. The loop reads one vertex past its data.
const DRAW: &str = "
draw:   nop                         lqi    vf02,(vi02++)
        nop                         iaddiu vi04,vi03,0
        nop                         iaddiu vi05,vi03,7
        nop                         sqi    vf02,(vi04++)
        nop                         lqi    vf03,(vi02++)
        nop                         lqi    vf05,(vi02++)
loop:   nop                         lq.xyz vf01,0(vi01)
        add.xyz vf04,vf05,vf01      move.w vf06,vf05
        ftoi4.xyz vf06,vf04         sqi    vf03,(vi04++)
        nop                         sqi    vf06,(vi04++)
        nop                         lqi    vf03,(vi02++)
        nop                         ibne   vi04,vi05,loop
        nop                         lqi    vf05,(vi02++)
        nop                         xgkick vi03
        nop[e]                      nop
        nop                         nop
";
const ENTRY_PAIRS: u16 = 4;
const RIBS: u16 = 7;

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Flush {
    None,
    Program,
    Gif,
}

struct Dataflow {
    name: &'static str,
    /// The header, input and output of each rib in turn. Buffers touch, as real ones do.
    buffers: &'static [[u16; 3]],
    resends_primitive: bool,
    /// The flushes that it is designed with: before each upload, and before each start.
    flushes: [Flush; 2],
}

const DATAFLOWS: [Dataflow; 5] = {
    use Flush::{Gif, None, Program};
    const fn dataflow(
        name: &'static str,
        buffers: &'static [[u16; 3]],
        resends_primitive: bool,
        flushes: [Flush; 2],
    ) -> Dataflow {
        Dataflow { name, buffers, resends_primitive, flushes }
    }
    [
        dataflow("single", &[[0, 1, 1]], true, [Gif, None]),
        dataflow("double", &[[0, 1, 8]], false, [Program, Gif]),
        dataflow("triple", &[[0, 1, 1], [8, 9, 9], [16, 17, 17]], true, [None, None]),
        dataflow("paper", &[[7, 0, 8], [7, 0, 15]], false, [Program, None]),
        dataflow("quad", &[[7, 0, 8], [15, 0, 16]], false, [None, None]),
    ]
};

impl Dataflow {
    fn chain(&self, [before_upload, before_start]: [Flush; 2]) -> Chain {
        let entry = |&[header, input, output]: &[u16; 3]| {
            format!(
                "nop iaddiu vi01,vi00,{header}\n nop iaddiu vi02,vi00,{input}\n\
                 nop b draw\n nop iaddiu vi03,vi00,{output}\n"
            )
        };
        let flush = |codes: &mut Packet, flush| match flush {
            Flush::None => {}
            Flush::Program => _ = codes.flushe(),
            Flush::Gif => _ = codes.flush(),
        };
        chain(&(self.buffers.iter().map(entry).collect::<String>() + DRAW), |codes| {
            for rib in 0..RIBS {
                let turn = rib % self.buffers.len() as u16;
                let [header, input, _] = self.buffers[usize::from(turn)];
                flush(codes, before_upload);
                codes.unpack(at(header), &[[f32::from(rib).to_bits(); 4]]);
                if rib == 0 || self.resends_primitive {
                    codes.unpack(at(input), &triangle(rib.into()));
                }
                flush(codes, before_start);
                codes.mscal(PairAddress::new(turn * ENTRY_PAIRS));
            }
        })
    }
}

#[test]
fn each_dataflow_is_sound_as_designed() {
    for dataflow in DATAFLOWS {
        assert_eq!(text(&check(&dataflow.chain(dataflow.flushes))), "", "{}", dataflow.name);
    }
}

/// The emulator is the judge here: it runs the units side by side, and knows no rule of the checker's.
#[test]
fn there_is_a_finding_just_where_timing_can_change_what_is_drawn() {
    const FLUSHES: [Flush; 3] = [Flush::None, Flush::Program, Flush::Gif];
    let two_in_place = Dataflow { name: "two in place", buffers: &[[0, 1, 1], [8, 9, 9]], ..DATAFLOWS[2] };
    let mut racy = 0;
    for dataflow in DATAFLOWS.iter().chain([&two_in_place]) {
        let intended = run(&dataflow.chain([Flush::Gif; 2]), Timing::default()).kicked;
        assert_eq!(intended.0.len(), 7 * usize::from(RIBS));
        for flushes in FLUSHES.iter().flat_map(|&upload| FLUSHES.map(|start| [upload, start])) {
            let chain = dataflow.chain(flushes);
            let can_differ = timings().into_iter().any(|timing| run(&chain, timing).kicked != intended);
            let findings = text(&check(&chain));
            assert_eq!(!findings.is_empty(), can_differ, "{} with {flushes:?}\n{findings}", dataflow.name);
            racy += usize::from(can_differ);
        }
    }
    assert!(racy > 10, "{racy}");
}

#[test]
fn a_flushe_does_not_free_a_buffer_that_was_kicked() {
    let parts = ["quadword 0x001 of the packet at 0x001", "xgkick vi03", "put FLUSH before the UNPACK V4-32"];
    let finding = assert_planted(FindingKind::UnpackOverKick, &parts, |cured| {
        DATAFLOWS[0].chain([if cured { Flush::Gif } else { Flush::Program }, Flush::None])
    });
    assert_eq!(finding.count, u64::from(RIBS) - 1);
}

#[test]
fn one_output_buffer_needs_a_flush_before_each_start() {
    let parts = ["sqi", "xgkick vi03", "put FLUSH before the MSCAL"];
    assert_planted(FindingKind::StoreOverKick, &parts, |cured| {
        DATAFLOWS[1].chain([Flush::Program, if cured { Flush::Gif } else { Flush::None }])
    });
}

#[test]
fn one_header_needs_a_flushe_before_each_upload() {
    let parts = ["may replace quadword 0x007.x", "lq.xyz vf01", "a position", "put FLUSHE before the UNPACK"];
    assert_planted(FindingKind::UnpackOverProgram, &parts, |cured| {
        DATAFLOWS[3].chain([if cured { Flush::Program } else { Flush::None }, Flush::None])
    });
}

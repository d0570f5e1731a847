//! Chains with and without faults, each run under several timings.

mod dataflows;
mod frames;
mod planted;
mod values;

use std::ops::ControlFlow;

use lifeform_ps2::gs::{self, Descriptor, GifTag, Prim, Primitive};
use lifeform_ps2::{
    BusCycles, Chain, ChainBuilder, Console, Destination, Event, GifPath, Observer, Packet, Probe, Timing,
};
use lifeform_vu::{Cycles, PairAddress, Qword, QwordAddress, assemble};

use super::{Checker, Finding, FindingKind};

/// The default, then a slow GIF, a slow VIF, and a VIF that takes no time.
fn timings() -> [Timing; 4] {
    let [usual, mut slow_gif, mut slow_vif, mut fast_vif] = std::array::from_fn(|_| Timing::default());
    slow_gif.gif_packed_qword = BusCycles(300);
    slow_vif.vif_code = BusCycles(300);
    let free = BusCycles(0);
    (fast_vif.dma_slice, fast_vif.vif_code, fast_vif.unpack_qword) = (free, free, free);
    fast_vif.vif_decoder_qwords = 200;
    [usual, slow_gif, slow_vif, fast_vif]
}

/// Every quadword that PATH1 sends.
#[derive(Default, PartialEq)]
struct Kicked(Vec<Qword>);

impl Observer for Kicked {
    fn event(&mut self, _: Cycles, event: &Event, _: &Probe<'_>) -> ControlFlow<()> {
        if let Event::GifQword { path: GifPath::Path1, qword, .. } = *event {
            self.0.push(qword);
        }
        ControlFlow::Continue(())
    }
}

struct Run {
    findings: Vec<Finding>,
    kicked: Kicked,
    has_halted: bool,
}

fn run(chain: &Chain, timing: Timing) -> Run {
    let (mut checker, mut kicked) = (Checker::new(), Kicked::default());
    let outcome = Console::new(timing).run_observed(chain, &mut (&mut checker, &mut kicked));
    Run { findings: checker.finish(&outcome), kicked, has_halted: outcome.is_err() }
}

/// The findings, which must be the same under every timing. A chain with none must run to its end.
#[track_caller]
fn check(chain: &Chain) -> Vec<Finding> {
    let [usual, others @ ..] = timings().map(|timing| run(chain, timing));
    for other in others {
        assert_eq!(other.findings, usual.findings);
    }
    assert!(!usual.has_halted || !usual.findings.is_empty(), "the chain halts with no finding");
    usual.findings
}

fn text(findings: &[Finding]) -> String {
    findings.iter().map(|finding| format!("{finding}\n")).collect()
}

#[track_caller]
fn assert_sound(chain: &Chain) {
    assert_eq!(text(&check(chain)), "");
}

/// `build(false)` has one finding, whose text has all of `parts`. `build(true)` is cured.
#[track_caller]
fn assert_planted(kind: FindingKind, parts: &[&str], build: impl Fn(bool) -> Chain) -> Finding {
    let mut findings = check(&build(false));
    let text = text(&findings);
    assert_eq!(findings.iter().map(|finding| finding.kind).collect::<Vec<_>>(), [kind], "{text}");
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
    assert_sound(&build(true));
    findings.remove(0)
}

/// Sets the GS up, loads a program at 0, and goes on with `codes`.
fn chain(source: &str, codes: impl FnOnce(&mut Packet)) -> Chain {
    let mut chain = ChainBuilder::new();
    let registers = [
        gs::Frame::new(0, 64, gs::ColourFormat::Ct32).into(),
        gs::Zbuf::new(1, gs::DepthFormat::Z32).into(),
        gs::Scissor::of_size(64, 32).into(),
        gs::Test::depth(gs::DepthTest::Always).into(),
        gs::PrModeCont { use_prim: true }.into(),
    ];
    let program = assemble(source).unwrap();
    codes(chain.cnt().direct_registers(&registers).stcycl(1, 1).mpg(START, program.pairs()));
    chain.end().unwrap()
}

const START: PairAddress = PairAddress::new(0);

/// A program of these rows, which then ends. A row with no `|` is a lower instruction.
fn program(rows: &[&str]) -> String {
    let pair = |row: &&str| if row.contains('|') { row.replace('|', " ") } else { format!("nop {row}") };
    rows.iter().map(pair).map(|pair| pair + "\n").collect::<String>() + "end: nop[e] nop\n nop nop\n"
}

fn at(address: u16) -> Destination {
    Destination::Absolute(QwordAddress::new(address))
}

fn strip_tag(vertices: u16) -> GifTag {
    GifTag::packed(vertices, [Descriptor::Rgbaq, Descriptor::Xyz2])
        .with_prim(Prim::gouraud(Primitive::TriangleStrip))
}

/// A packet of seven quadwords that draws one triangle.
fn triangle(shade: u32) -> Vec<Qword> {
    let vertices = [[0, 0], [320, 0], [0, 320]].map(|[x, y]| [[shade, shade, shade, 128], [x, y, 0, 0]]);
    [&[strip_tag(3).to_qword()], vertices.as_flattened()].concat()
}

/// The same chain, with the first `from` among its words replaced.
fn patched(chain: &Chain, from: &[u32], to: &[u32]) -> Chain {
    let bytes = |words: &[u32]| words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>();
    let (mut memory, from) = (chain.memory().to_vec(), bytes(from));
    let place = (0..memory.len()).step_by(4).find(|&place| memory[place..].starts_with(&from)).unwrap();
    memory[place..][..from.len()].copy_from_slice(&bytes(to));
    Chain::new(memory, chain.start(), chain.transfers_tags()).unwrap()
}

/// The word that a party's address points at.
fn word_at(chain: &Chain, address: u32) -> u32 {
    u32::from_le_bytes(*chain.memory()[address as usize..].first_chunk().unwrap())
}

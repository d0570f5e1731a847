use lifeform_ps2::{Chain, ChainBuilder, Console, Destination, Report, Timing, gs};
use lifeform_vu::{PairAddress, QwordAddress, assemble};
use serde_json::Value;

use super::*;

const WHOLE: Range<Cycles> = Cycles(0)..Cycles(u64::MAX);

/// Kicks a packet of 400 NOP quadwords twice, and then fills 64 x 32 pixels `sprites` times.
fn chain(sprites: usize) -> Chain {
    let program = assemble("nop xgkick vi00\nnop nop\nnop xgkick vi00\nnop[e] nop\nnop nop").unwrap();
    let mut writes = vec![
        gs::Frame::new(0, 64, gs::ColourFormat::Ct32).into(),
        gs::Zbuf::new(1, gs::DepthFormat::Z32).into(),
        gs::Scissor::of_size(64, 32).into(),
        gs::Test::depth(gs::DepthTest::Always).into(),
        gs::PrModeCont { use_prim: true }.into(),
        gs::Prim::flat(gs::Primitive::Sprite).into(),
    ];
    let corners = [gs::Xyz2 { x: 0, y: 0, z: 0 }, gs::Xyz2 { x: 1024, y: 512, z: 0 }].map(gs::Write::from);
    writes.extend(corners.repeat(sprites));
    let mut chain = ChainBuilder::new();
    (chain.cnt().stcycl(1, 1).mpg(PairAddress::new(0), program.pairs()))
        .unpack(Destination::Absolute(QwordAddress::new(0)), &[[0x8000 + 400, 0x1000_0000, 0xf, 0]])
        .mscal(PairAddress::new(0))
        .flush()
        .direct_registers(&writes);
    chain.end().unwrap()
}

fn record(mut recorder: Recorder, chains: &[Chain]) -> (Timeline, Report) {
    let (mut console, mut report) = (Console::new(Timing::default()), Report::default());
    for chain in chains {
        report += console.run_observed(chain, &mut recorder).unwrap();
    }
    (recorder.finish(), report)
}

fn total(timeline: &Timeline, unit: Unit, state: Activity) -> u64 {
    timeline.totals(unit).iter().find(|(it, _)| *it == state).map_or(0, |(_, total)| total.0)
}

#[test]
fn the_spans_of_several_chains_add_up_to_the_report() {
    let (timeline, Report { cycles, busy, .. }) = record(Recorder::default(), &[chain(30), chain(2)]);
    assert_eq!(timeline.length(), cycles);
    for (unit, expected) in Unit::ALL.into_iter().zip([busy.dmac, busy.vif, busy.vu, busy.gif, busy.gs]) {
        let spans = timeline.spans(unit);
        assert!(spans.windows(2).all(|pair| pair[0].end <= pair[1].start), "{unit}");
        let work = spans.iter().filter(|span| is_work(span.state)).map(Span::length);
        assert_eq!(work.sum::<Cycles>(), expected, "{unit}");
        assert_eq!(timeline.busy_share(unit), expected.0 as f64 / cycles.0 as f64);
    }
}

#[test]
fn each_wait_has_its_cause_and_the_busiest_unit_is_named() {
    let (timeline, _) = record(Recorder::default(), &[chain(30)]);
    // A packet is a tag of 2 bus cycles and 400 quadwords. A sprite is 128 blocks.
    assert_eq!(total(&timeline, Unit::Gif, Activity::Work(Work::Packet(GifPath::Path1))), 2 * 804);
    assert_eq!(total(&timeline, Unit::Gs, Activity::Work(Work::Draw)), 30 * 256);
    let waits = [
        (Unit::Vu, Cause::Kick, 800..806),
        (Unit::Vif, Cause::Program, 800..812),
        (Unit::Vif, Cause::Flush, 800..806),
        (Unit::Gif, Cause::Gs, 28 * 252..29 * 256),
        (Unit::Vif, Cause::Direct, 28 * 256..30 * 256),
        (Unit::Dmac, Cause::Room(Channel::Vif1), 2 * 800..30 * 256),
    ];
    for (unit, cause, expected) in waits {
        let waited = total(&timeline, unit, Activity::Wait(cause));
        assert!(expected.contains(&waited), "{unit} waits for {cause} for {waited}");
    }
    assert!(timeline.summary().contains("The bottleneck is the GS, busy for"), "{}", timeline.summary());
    assert_eq!(record(Recorder::default(), &[chain(1)]).0.bottleneck(), Unit::Gif);
}

#[test]
fn a_window_keeps_its_own_spans_and_the_whole_runs_totals() {
    let window = Cycles(1000)..Cycles(2500);
    let [whole, part] = [WHOLE, window.clone()].map(|range| record(Recorder::within(range), &[chain(30)]).0);
    assert_eq!(part.recorded(), window);
    assert_eq!(part.summary(), whole.summary());
    assert_eq!(part.to_svg(WHOLE), whole.to_svg(window.clone()));
    assert_eq!(part.to_chrome_trace(WHOLE), whole.to_chrome_trace(window));
}

#[test]
fn the_trace_is_json_on_the_consoles_time_scale() {
    let (timeline, _) = record(Recorder::default(), &[chain(30)]);
    let trace: Value = serde_json::from_str(&timeline.to_chrome_trace(WHOLE)).unwrap();
    let events = trace["traceEvents"].as_array().unwrap();
    let draw = events.iter().find(|event| event["name"] == "draw").unwrap();
    assert!((draw["dur"].as_f64().unwrap() - 30.0 * 256.0 / 294.912).abs() < 0.002, "{draw}");
    assert!(events.iter().any(|event| event["tid"] == draw["tid"] && event["args"]["name"] == "GS"));
}

#[test]
fn a_crowded_or_empty_range_still_makes_a_small_picture() {
    let (timeline, _) = record(Recorder::default(), &[chain(8000)]);
    assert!(timeline.spans(Unit::Gif).len() > 15_000);
    assert!(timeline.to_svg(WHOLE).matches("<rect").count() < 6000);
    let past_the_end = timeline.to_svg(Cycles(u64::MAX)..Cycles(5));
    assert!(!past_the_end.contains("NaN") && past_the_end.ends_with("</svg>\n"));
}

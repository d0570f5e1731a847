//! What an observer is told.

use std::ops::ControlFlow;

use lifeform_ps2::gs::Descriptor;
use lifeform_ps2::{Chain, Console, Error, Event, GifRole, Observer, Probe};
use lifeform_vu::Cycles;

use crate::support::*;

struct Listener<Hear>(Hear);

impl<Hear: FnMut(Cycles, &Event, &Probe<'_>) -> ControlFlow<()>> Observer for Listener<Hear> {
    fn event(&mut self, now: Cycles, event: &Event, chips: &Probe<'_>) -> ControlFlow<()> {
        self.0(now, event, chips)
    }
}

pub(crate) fn heard(console: &mut Console, chain: &Chain) -> Vec<(Cycles, Event)> {
    let mut events = Vec::new();
    let hear = |now, event: &Event, _: &Probe<'_>| {
        events.push((now, *event));
        ControlFlow::Continue(())
    };
    console.run_observed(chain, &mut Listener(hear)).unwrap();
    events
}

fn dot() -> Console {
    load(console(), KICK, &dot_packet(RED))
}

#[test]
fn a_kick_is_told_in_order_and_takes_as_long_as_unobserved() {
    let chain = stream(&[MSCAL, FLUSH]);
    let events = heard(&mut dot(), &chain);
    assert!(events.is_sorted_by_key(|(now, _)| now));
    assert_eq!(events[events.len() - 1].0 - events[0].0, dot().run(&chain).unwrap().cycles);

    let name = |(_, event): &(_, Event)| match event {
        Event::Activity { .. } | Event::Issued(_) | Event::ProgramEnd => None,
        Event::GifQword { role: GifRole::Packed(Descriptor::Xyz2, _), .. } => Some("Xyz2".into()),
        _ => format!("{event:?}").split(' ').next().map(String::from),
    };
    let expected = "ChainStart DmaTag VifCode VifWaitOver ProgramStart VifCode PacketStart GifQword GifQword \
                    Xyz2 Xyz2 PacketEnd VifWaitOver VifCode VifCode ChainEnd";
    assert_eq!(events.iter().filter_map(name).collect::<Vec<_>>().join(" "), expected);
    let issued = events.iter().filter_map(|(_, event)| match event {
        Event::Issued(issue) => Some(Some(issue.at.get())),
        Event::ProgramEnd => Some(None),
        _ => None,
    });
    assert!(issued.eq([Some(0), Some(1), Some(2), None]));
}

#[test]
fn unpack_tells_which_fields_it_wrote_and_which_are_indeterminate() {
    let words: [&[u32]; 6] = [
        &[0x6601_0000, 0, 0x6a01_0001, 0],
        // V2 with x protected and w from COL.
        &[0x2000_0000, 0x83, 0x7601_0002, 0],
        // Difference mode keeps V3's w in ROW, so the next whole element is spoilt, until STROW.
        &[0x0500_0002, 0x6a01_0003, 0],
        &[0x6e01_0004, 0],
        &[0x3000_0000, 0, 0, 0, 0],
        &[0x6e01_0005, 0],
    ];
    let fields =
        heard(&mut window(), &stream(&words.concat())).into_iter().filter_map(|(_, event)| match event {
            Event::Unpacked { at, written, indeterminate, .. } => Some((at.get(), written, indeterminate)),
            _ => None,
        });
    assert_eq!(
        fields.collect::<Vec<_>>(),
        [(0, 15, 3), (1, 15, 1), (2, 7, 2), (3, 15, 1), (4, 15, 1), (5, 15, 0)]
    );
}

#[test]
fn an_observer_can_look_at_vram_and_end_the_run() {
    let stop = |_, event: &Event, chips: &Probe<'_>| match event {
        Event::PacketEnd { .. } if chips.read_rgba(FRAME, 0..1, 0..1) == RED => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    };
    let mut console = dot();
    let report = console.run_observed(&stream(&[MSCAL, FLUSH, MSCAL]), &mut Listener(stop)).unwrap();
    assert_eq!(report.programs, 1);
    assert_eq!(console.run(&stream(&[])), Err(Error::Abandoned));
}

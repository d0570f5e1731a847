//! Cycle counts, worked by hand from the model's figures. All are in VU cycles.

use lifeform_ps2::{BusCycles, Chain, Console, Report, Timing, gs};
use lifeform_vu::Qword;

use crate::support::*;

fn timed(change: impl Fn(&mut Timing), program: &str, data: &[Qword], chain: &Chain) -> Report {
    let mut timing = Timing::default();
    change(&mut timing);
    load(Console::new(timing), program, data).run(chain).unwrap()
}

fn cycles(chain: &Chain) -> u64 {
    window().run(chain).unwrap().cycles.0
}

fn cycles_per_vertex(change: impl Fn(&mut Timing), program: &str, w: u32) -> f64 {
    let [short, long] = [100, 400].map(|vertices| {
        let mut strip = empty_strip(vertices);
        strip[1..].fill([0, 0, 0, w]);
        timed(&change, program, &strip, &stream(&[MSCAL])).cycles.0
    });
    (long - short) as f64 / 300.0
}

#[test]
fn a_strip_vertex_takes_4_cycles_or_8_with_slow_set_up() {
    let slow = |timing: &mut Timing| timing.gouraud_setup = BusCycles(4);
    assert_eq!(cycles_per_vertex(|_| {}, KICK, 0), 4.0);
    assert_eq!(cycles_per_vertex(slow, KICK, 0), 8.0);
    assert_eq!(cycles_per_vertex(slow, KICK, gs::ADC), 4.0);
    assert_eq!(cycles_per_vertex(|timing| timing.gs_queue_primitives = 0, KICK, 0), 8.0);
}

#[test]
fn contention_costs_the_gif_and_unpack_a_cycle_for_each_load() {
    let program = format!(
        "nop xgkick vi00\n{}{}nop[e] nop\nnop nop",
        "nop nop\n".repeat(40),
        "nop lq.xyzw vf01,0(vi00)\nnop nop\n".repeat(50),
    );
    let lost = |data: &[Qword], words: &[u32]| {
        let [free, bound] = [0, 1].map(|cost| {
            timed(|timing| timing.memory_contention = cost, &program, data, &stream(words)).cycles.0
        });
        bound - free
    };
    assert_eq!(lost(&empty_strip(200), &[MSCAL]), 50);
    let unpack = [&[MSCAL, 0x6200_0100][..], &[0; 64]].concat();
    assert_eq!(lost(&empty_strip(0), &unpack), 50);
}

#[test]
fn a_tag_takes_8_bus_cycles_and_a_slice_4_more_than_its_quadwords() {
    assert_eq!(cycles(&stream(&[])), 16);
    let unpack = |qwords: usize| {
        stream(&[vec![0, 0, 0, 0x6c00_0000 + 0x1_0000 * qwords as u32], vec![0; 4 * qwords]].concat())
    };
    let report = window().run(&unpack(79)).unwrap();
    assert_eq!([report.busy.dmac.0, report.busy.vif.0], [2 * (8 + 10 * 12), 2 * (4 + 79)]);
    assert_eq!(cycles(&unpack(159)) - report.cycles.0, 2 * 10 * 12);
}

#[test]
fn the_fifo_takes_two_slices_ahead_of_a_waiting_code() {
    // After the wait, 15 quadwords are at hand, and each further slice of 8 takes 12 bus cycles.
    let program = format!("{}nop[e] nop\nnop nop", "nop nop\n".repeat(900));
    let cycles = |qwords: usize| {
        let codes = vec![MSCAL, 0, FLUSHE, 0x6c00_0000 + 0x1_0000 * qwords as u32];
        timed(|_| {}, &program, &[], &stream(&[codes, vec![0; 4 * qwords]].concat())).cycles.0
    };
    assert_eq!(cycles(15) - cycles(7), 2 * 8);
    assert_eq!(cycles(87) - cycles(79), 2 * 12);
}

#[test]
fn programs_run_back_to_back_with_only_the_start_delay_between() {
    let program = format!("{}nop[e] nop\nnop nop", "nop nop\n".repeat(98));
    let [two, three] = [2, 3].map(|starts| timed(|_| {}, &program, &[], &stream(&vec![MSCAL; starts])));
    let running = (three.busy.vu - two.busy.vu).0;
    assert!(running >= 100);
    assert_eq!((three.cycles - two.cycles).0, running.next_multiple_of(2) + 4);
}

#[test]
fn a_second_kick_holds_the_vu_until_the_first_is_sent() {
    let program = format!("nop xgkick vi00\nnop nop\n{KICK}");
    let report = timed(|_| {}, &program, &empty_strip(200), &stream(&[MSCAL]));
    assert_eq!((report.kicks, report.vertices, report.triangles), (2, 400, 396));
    assert_eq!(report.busy.gif.0, 2 * 2 * (2 + 400));
    assert!(report.busy.vu.0 < 20);
    assert!((1608..1608 + 60).contains(&report.cycles.0), "{report:?}");
}

#[test]
fn reglist_takes_two_bus_cycles_a_quadword() {
    let chain = stream(&direct(&[[0x8004, 0x1400_0000, 1, 0], [0; 4], [0; 4]]));
    assert_eq!(window().run(&chain).unwrap().busy.gif.0, 2 * (2 + 4));
}

#[test]
fn only_a_change_of_path_pays_for_it() {
    let nothing = [[0x8000, 0, 0, 0]];
    let chain = stream(&[vec![MSCAL, MSCAL, FLUSH, 0], direct(&nothing)].concat());
    let report = timed(|timing| timing.gif_path_change = BusCycles(10), KICK, &nothing, &chain);
    assert_eq!(report.busy.gif.0, 2 * (3 * 2 + 2 * 10));
}

#[test]
fn a_clear_fills_16_pixels_a_bus_cycle_and_breaks_2560_pages() {
    let clear =
        registers(&[&[gs::Scissor::of_size(640, 512).into()], &sprite(RED, 640, 512, 0)[..]].concat());
    let [free, charged] =
        [0, 1].map(|cost| timed(|timing| timing.page_break = BusCycles(cost), KICK, &[], &clear));
    assert_eq!(free.busy.gs.0, 2 * 640 * 512 / 16);
    assert!(free.cycles > free.busy.gs);
    assert_eq!((charged.cycles - free.cycles).0, 2 * 2560);
}

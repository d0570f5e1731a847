//! Each kind of DMA tag.

use lifeform_ps2::{Channel, Control, DmaFault, Error, MemoryAddress};
use lifeform_vu::Qword;

use crate::support::*;

/// A quadword of codes that adds `digit` to a running sum, and stores the sum at quadword `digit`.
/// With digits that are powers of two, the sums tell the order in which they came.
fn add(digit: u32) -> Qword {
    [PLAIN_CYCLE, 0x0500_0002, 0x6001_0000 + digit, digit]
}

fn sums(qwords: &[Qword], transfers_tags: bool) -> [u32; 5] {
    let console = after(&memory(qwords, transfers_tags));
    [1, 2, 4, 8, 16].map(|digit| console.vu().data()[digit][0])
}

#[test]
fn cnt_goes_on_and_end_stops() {
    let chain = [[0x1000_0001, 0, 0, 0], add(2), [END + 1, 0, 0, 0], add(1), [END + 1, 0, 0, 0], add(4)];
    assert_eq!(sums(&chain, false), [3, 2, 0, 0, 0]);
}

#[test]
fn next_sends_its_data_and_jumps() {
    let chain = [[0x2000_0001, 48, 0, 0], add(1), add(4), [END + 1, 0, 0, 0], add(2)];
    assert_eq!(sums(&chain, false), [1, 3, 0, 0, 0]);
}

#[test]
fn ref_refs_and_refe_send_data_from_elsewhere() {
    let chain = [
        [0x3000_0001, 96, 0, 0],
        [0x4000_0001, 80, 0, 0],
        [0x0000_0001, 64, 0, 0],
        [0x0000_0001, 112, 0, 0],
        add(1),
        add(2),
        add(4),
        add(8),
    ];
    assert_eq!(sums(&chain, false), [7, 6, 4, 0, 0]);
}

#[test]
fn calls_nest_two_deep_and_the_last_ret_ends_the_chain() {
    let (call, ret) = (|to| [0x5000_0001, to, 0, 0], [0x6000_0001, 0, 0, 0]);
    let chain = [call(64), add(1), ret, add(16), call(128), add(2), ret, add(8), ret, add(4)];
    assert_eq!(sums(&chain, false), [1, 3, 7, 15, 31]);
}

#[test]
fn a_tags_upper_half_is_sent_only_with_tte() {
    let chain = [[0x1000_0001, 0, 0, 0], add(1), [END, 0, 0x6001_0002, 2]];
    assert_eq!(sums(&chain, true), [1, 3, 0, 0, 0]);
    assert_eq!(sums(&chain, false), [1, 0, 0, 0, 0]);
}

#[test]
fn a_waiting_code_takes_a_transferred_tag_as_data() {
    let chain = [[0x1000_0000, 0, PLAIN_CYCLE, 0x6c01_0000], [END + 1, 0, 1, 2], [3, 4, 0, 0]];
    assert_eq!(after(&memory(&chain, true)).vu().data()[0], [1, 2, 3, 4]);
}

#[test]
fn irq_and_priority_bits_are_ignored() {
    let chain = [[0x9c00_0001, 0, 0, 0], add(1), [END + 1, 0, 0, 0], add(2)];
    assert_eq!(sums(&chain, false), [1, 3, 0, 0, 0]);
}

#[test]
fn with_tie_an_irq_stops_the_channel_after_its_data_until_it_is_restarted() {
    let qwords = [[0x9000_0001, 0, 0, 0], add(1), [END + 1, 0, 0, 0], add(2)];
    for (answers, sum, stopped_at) in [(false, 0, Some(MemoryAddress(0))), (true, 3, None)] {
        let mut control = Control::default();
        (control.stops_at_irq, control.answers_interrupts) = (true, answers);
        let mut console = console();
        let report = console.run(&memory(&qwords, false).with_control(control)).unwrap();
        assert_eq!((report.interrupts, report.stopped_at), (1, stopped_at));
        assert_eq!([console.vu().data()[1][0], console.vu().data()[2][0]], [1, sum]);
    }
}

#[test]
fn tags_and_data_can_lie_in_the_scratchpad_which_wraps() {
    let mut scratchpad = [[0; 4]; 1024];
    // A call into the last quadword, whose data and next tag are at the start.
    scratchpad[1023] = [0x1000_0001, 0, 0, 0];
    scratchpad[..5].copy_from_slice(&[
        add(2),
        [0x3000_0001, 48, 0, 0],
        [0x6000_0000, 0, 0, 0],
        [0; 4],
        add(8),
    ]);
    let main = [[0x5000_0000, 0x8000_3ff0, 0, 0], [1, 0xf000_0040, 0, 0], [0; 4], add(1)];
    let chain = memory(&main, false).with_scratchpad(memory(&scratchpad, false).memory().try_into().unwrap());
    let console = after(&chain);
    assert_eq!([2, 1, 8].map(|digit| console.vu().data()[digit][0]), [2, 3, 11]);
}

#[test]
fn a_listing_of_tags_ends_with_its_loop() {
    let chain = memory(&[[0x1000_0000, 0, 0, 0], [0x2000_0000, 0, 0, 0]], false);
    let visits: Vec<_> = chain.tags(Channel::Vif1).collect();
    assert_eq!(visits[1].as_ref().unwrap().fields.id.to_string(), "next");
    assert!(matches!(visits[..], [.., Ok(_), Err(Error::Dma { fault: DmaFault::Loop, .. })]));
    assert_eq!(chain.tags(Channel::Gif).count(), 0);
}

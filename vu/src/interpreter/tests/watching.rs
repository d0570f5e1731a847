//! What tools see of a run, and can change in it.

use super::{Run, VECTORS, nops};
use crate::{Floats, PairAddress, PendingRegister, QwordAddress, RunError, Vu};

/// Runs the first `pairs` pairs of `source`.
fn paused(source: &str, pairs: usize) -> Run {
    let mut run = Run::new(&VECTORS, &format!("{source} | nop[e] nop | nop nop"));
    while run.issues.len() < pairs {
        run.step();
    }
    run
}

#[test]
fn writes_in_flight_count_down() {
    use PendingRegister::{Clip, Mac, P, Q, Status};
    let mut run = paused("sub.x vf09,vf01,vf01 div q,vf01x,vf00x | clipw.xyz vf02,vf01 esum p,vf01", 2);
    run.vu.keep_sticky_flags();
    let pending: Vec<_> =
        run.vu.pending().iter().map(|write| (write.clocks, write.register, write.value)).collect();
    let [max, ten] = [f32::MAX, 10.0].map(f32::to_bits);
    assert_eq!(
        pending,
        [(2, Mac, 8), (2, Status, 1), (3, Clip, 0b01_10_01), (5, Q, max), (5, Status, 0x821), (11, P, ten)]
    );

    // Setting a register leaves them in flight.
    let mut registers = run.vu.registers();
    assert_eq!((registers.q, registers.mac), (0, 0));
    (registers.q, registers.mac) = (5, 0x40);
    run.vu.set_registers(&registers);
    assert_eq!(run.vu.registers(), registers);
    let vu = run.finish().vu;
    assert_eq!((vu.registers().q, vu.registers().mac, vu.pending()), (max, 8, vec![]));
}

#[test]
fn a_program_reads_the_registers_that_were_set() {
    let mut run =
        paused("addi.x vf09,vf00,i fmor vi01,vi00 | addq.y vf09,vf00,q fsor vi02,0 | nop fcget vi03", 0);
    let mut registers = run.vu.registers();
    (registers.i, registers.q) = (2_f32.to_bits(), 3_f32.to_bits());
    (registers.mac, registers.status, registers.clip) = (0x1234, 0xabc, 0x56789a);
    (registers.vf[0], registers.vi[0]) = ([9; 4], 9);
    run.vu.set_registers(&registers);
    let run = run.finish();
    assert_eq!((run.vf(9), [1, 2, 3].map(|n| run.vi(n))), ([2.0, 3.0, 0.0, 0.0], [0x1234, 0xabc, 0x89a]));
    assert_eq!(run.vu.registers().status, 0xab0);
}

#[test]
fn changing_the_floats_leaves_the_flags() {
    let mut vu = Run::new(&[[f32::MAX; 4]], "add[e] vf09,vf01,vf01 nop | nop nop").finish().vu;
    vu.set_floats(Floats::Exact);
    assert_eq!(vu.registers().mac, 0xf000);
}

#[test]
fn the_next_load_or_store_is_known_beforehand() {
    for (lower, expected) in [
        ("lq.xz vf09,-6(vi01)", Some((1023, 0b1010, false))),
        ("lqd vf09,(--vi01)", Some((4, 0b1111, false))),
        ("sqi.w vf01,(vi01++)", Some((5, 0b0001, true))),
        ("sqd vf01,(--vi00)", Some((0, 0b1111, true))),
        ("isw.y vi02,1020(vi01)", Some((1, 0b0100, true))),
        ("ilwr.z vi02,(vi01)", Some((5, 0b0010, false))),
        ("loi 0", None),
    ] {
        let mut run = paused(&format!("nop iaddiu vi01,vi00,5 | nop {lower}"), 1);
        run.vu.data_mut().fill([7; 4]);
        let memory = run.vu.next_issue().memory;
        assert_eq!(memory.map(|used| (used.at.get(), used.fields, used.is_store)), expected, "{lower}");
        let data = *run.finish().vu.data();
        let stored = data.iter().position(|&qword| qword != [7; 4]);
        assert_eq!(stored, memory.filter(|used| used.is_store).map(|used| used.at.index()), "{lower}");
    }
}

#[test]
fn a_stale_branch_is_known_beforehand() {
    let stale = |source: &str, pairs| {
        let branch = paused(&format!("{source},out | nop nop | out:"), pairs).vu.next_issue().stale_branch;
        branch.map(|branch| (branch.register, branch.seen, branch.current))
    };
    assert_eq!(stale("nop iaddiu vi03,vi00,5 | nop ibeq vi03,vi00", 1), Some((3, 0, 5)));
    assert_eq!(stale(&format!("nop iaddiu vi03,vi00,5 | {} nop ibeq vi03,vi00", nops(1)), 2), None);
    assert_eq!(stale("abs vf09,vf01 iaddiu vi03,vi00,5 | abs vf09,vf09 ibgtz vi03", 1), None);
}

#[test]
fn a_packet_ends_after_the_data_of_its_eop_tag() {
    let kicked = |tags: &[(usize, u32, u32)]| {
        let mut vu: Vu = paused("nop iaddiu vi01,vi00,0x7fe | nop xgkick vi01", 3).vu;
        vu.data_mut().fill([0; 4]);
        tags.iter().for_each(|&(at, first, second)| vu.data_mut()[at] = [first, second, 0, 0]);
        let length = vu.drain_kick().map(|kick| kick.map(|kick| kick.qwords.len()));
        assert!(!vu.has_kick());
        length
    };
    let (eop, reglist, image) = (0x8000, 1 << 26, 2 << 26);
    assert_eq!(kicked(&[(1022, eop | 2, 3 << 28)]), Ok(Some(7)));
    assert_eq!(kicked(&[(1022, eop | 1, 0)]), Ok(Some(17)));
    assert_eq!(kicked(&[(1022, 3, 3 << 28 | reglist), (4, eop | 2, 9 << 28 | image)]), Ok(Some(9)));
    assert_eq!(kicked(&[]), Err(RunError::EndlessPacket { at: QwordAddress::new(1022) }));
}

#[test]
fn program_addresses_wrap() {
    let mut run = Run::new(&[], "nop nop");
    let stop = 0x4000_02ff_8000_033c;
    run.vu.write_pair(PairAddress::new(2047), stop);
    run.vu.start(PairAddress::new(2047));
    assert_eq!(run.finish().path, [2047, 0]);
}

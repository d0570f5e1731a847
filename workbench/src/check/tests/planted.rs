//! One planted fault a chain, and the same chain with the cure that its finding gives.

use FindingKind::*;
use lifeform_ps2::{Limits, MemoryAddress};

use super::*;

const KICK: &str = "xgkick vi00";
const EOP: u32 = 0x8000;
const UNPACK_V4_32: u32 = 0x6c00_0000;
const UNPACK_V3_32: u32 = 0x6800_0000;

fn kicking(packet: &[Qword]) -> Chain {
    chain(&program(&[KICK]), |codes| _ = codes.unpack(at(0), packet).mscal(START))
}

#[test]
fn a_race_is_found_in_a_run_that_wins_it_and_both_parties_are_named() {
    let build = |cured| {
        chain(&program(&["nop", KICK]), |codes| {
            codes.unpack(at(0), &triangle(1)).mscal(START).flushe();
            if cured { codes.flush() } else { codes }.unpack(at(6), &[[9; 4]]);
        })
    };
    let finding = assert_planted(UnpackOverKick, &["quadword 0x006"], build);
    let [_, slow_gif, slow_vif, _] = timings();
    let sent = |timing| run(&build(false), timing).kicked.0;
    assert_eq!((sent(slow_vif) == triangle(1), sent(slow_gif) == triangle(1)), (true, false));

    let parties: Vec<_> = finding
        .parties
        .iter()
        .map(|party| (word_at(&build(false), party.address), party.vu_address))
        .collect();
    assert_eq!(parties, [(UNPACK_V4_32 | 1 << 16 | 6, None), (0x1400_0000, Some(1))]);
    assert_eq!(serde_json::to_value(&finding).unwrap()["kind"], "unpack-over-kick");
}

#[test]
fn a_constant_that_is_replaced_too_soon_is_followed_into_a_later_program() {
    let source =
        program(&["lq vf01,20(vi00)"]) + "nop sq vf01,1(vi00)\n nop xgkick vi00\n nop[e] nop\n nop nop";
    assert_planted(UnpackOverProgram, &["quadword 0x014.x", "a colour", "FLUSHE"], |cured| {
        chain(&source, |codes| {
            codes.unpack(at(0), &triangle(1)).unpack(at(20), &[[1; 4]]).mscal(START);
            if cured { codes.flushe() } else { codes }.unpack(at(20), &[[2; 4]]).mscal(PairAddress::new(3));
        })
    });
}

#[test]
fn data_that_is_sent_after_its_program_starts() {
    assert_planted(UnpackOverProgram, &["decides a branch", "send it before the MSCAL"], |cured| {
        chain(&program(&["ilw.x vi01,9(vi00)", "ibgtz vi01,end", "nop"]), |codes| match cured {
            true => _ = codes.unpack(at(9), &[[1; 4]]).mscal(START),
            false => _ = codes.mscal(START).unpack(at(9), &[[1; 4]]),
        })
    });
}

#[test]
fn a_store_and_an_unpack_that_may_land_in_either_order() {
    let source = program(&["sq vf00,1(vi00)"]) + "nop xgkick vi00\n nop[e] nop\n nop nop";
    assert_planted(UnpackOverProgram, &["in either order", "sq", "put FLUSHE before"], |cured| {
        chain(&source, |codes| {
            codes.mscal(START);
            if cured { codes.flushe() } else { codes }.unpack(at(0), &triangle(1)).mscal(PairAddress::new(3));
        })
    });
}

#[test]
fn a_store_is_safe_only_once_a_later_kick_has_got_past_its_stall() {
    const STORE: &str = "sq vf00,1(vi00)";
    let build = |rows: &[&str]| {
        chain(&program(&[&["iaddiu vi01,vi00,7"], rows].concat()), |codes| {
            codes.unpack(at(0), &[triangle(1), triangle(2)].concat()).mscal(START);
        })
    };
    for racy in [&[KICK, STORE][..], &[KICK, "nop", "nop", STORE, "xgkick vi01"]] {
        assert_planted(StoreOverKick, &["after a later one"], |cured| {
            build(if cured { &[KICK, "xgkick vi01", STORE] } else { racy })
        });
    }
}

#[test]
fn a_kick_in_the_last_pair_has_not_got_past_its_stall() {
    assert_planted(UnpackOverKick, &["packet at 0x000"], |cured| {
        let source = "nop iaddiu vi01,vi00,7\n nop[e] xgkick vi00\n nop xgkick vi01";
        chain(source, |codes| {
            codes.unpack(at(0), &[triangle(1), triangle(2)].concat()).mscal(START).flushe();
            if cured { codes.flush() } else { codes }.unpack(at(1), &[[3; 4]]);
        })
    });
}

#[test]
fn gs_state_that_is_sent_while_a_program_may_yet_kick() {
    assert_planted(DirectAgainstKick, &["put FLUSH before the DIRECT"], |cured| {
        chain(&program(&[KICK]), |codes| {
            codes.unpack(at(0), &triangle(1)).mscal(START);
            if cured { codes.flush() } else { codes }.direct_registers(&[gs::Scissor::of_size(8, 8).into()]);
        })
    });
}

#[test]
fn a_packet_that_is_one_vertex_short() {
    assert_planted(NeverWritten, &["quadword 0x006.w", "the ADC bit"], |cured| {
        kicking(&triangle(1)[..if cured { 7 } else { 6 }])
    });
}

#[test]
fn a_kick_of_memory_that_nothing_wrote() {
    let findings = run(&chain(&program(&[KICK]), |codes| _ = codes.mscal(START)), Timing::default()).findings;
    assert_eq!(findings.len(), 1);
    assert!(
        text(&findings)
            .starts_with("never-written: quadword 0x000.x was never written, and reaches a GIF tag")
    );
}

#[test]
fn the_w_of_a_v3_unpack_that_becomes_the_adc_bit() {
    assert_planted(
        Indeterminate,
        &["UNPACK V3-32 leaves quadword 0x006.w", "the ADC bit", "unpack V4"],
        |cured| {
            let chain = chain(&program(&[KICK]), |codes| {
                codes.unpack(at(0), &triangle(1)).unpack(at(6), &[[0, 320, 0, 0]]).mscal(START);
            });
            // V3 leaves the fourth word over, and that is a NOP.
            let format = if cured { UNPACK_V4_32 } else { UNPACK_V3_32 };
            patched(&chain, &[UNPACK_V4_32 | 1 << 16 | 6], &[format | 1 << 16 | 6])
        },
    );
}

#[test]
fn a_kicked_packet_with_no_eop() {
    for after in [&[][..], &[[0; 4]; 3], &[[1.1_f32.to_bits() & 0xffff_7fff; 4]]] {
        assert_planted(MissingEop, &["set EOP (bit 15) in the GIF tag at 0x000", "UNPACK", KICK], |cured| {
            let mut packet = [&triangle(1), after].concat();
            packet[0][0] &= if cured { !0 } else { !EOP };
            kicking(&packet)
        });
    }
}

#[test]
fn a_direct_packet_with_no_eop() {
    for flushes in [false, true] {
        assert_planted(MissingEop, &["set EOP"], |cured| {
            let mut packet = triangle(1);
            packet[0][0] &= if cured { !0 } else { !EOP };
            chain(&program(&[]), |codes| {
                codes.direct(&packet);
                if flushes {
                    codes.flush();
                }
            })
        });
    }
}

fn raw(words: &[[u32; 4]]) -> Chain {
    let memory = words.as_flattened().iter().flat_map(|word| word.to_le_bytes()).collect();
    Chain::new(memory, MemoryAddress(0), false).unwrap()
}

const REF: u32 = 3 << 28;
const CALL: u32 = 5 << 28;
const RET: [u32; 4] = [6 << 28, 0, 0, 0];
const END: u32 = 7 << 28;

#[test]
fn direct_data_off_its_boundary() {
    const DIRECT: u32 = 0x5000_0001;
    assert_planted(Misaligned, &["DIRECT at 0x00000014", "put 2 NOPs before"], |cured| match cured {
        true => raw(&[[END | 2, 0, 0, 0], [0, 0, 0, DIRECT], [0x8000, 0, 0, 0]]),
        false => raw(&[[END | 2, 0, 0, 0], [0, DIRECT, 0x8000, 0], [0; 4]]),
    });
}

#[test]
fn a_ref_to_an_address_off_its_boundary() {
    assert_planted(Misaligned, &["0x00000028", "DMA tag at 0x00000000"], |cured| {
        raw(&[[REF | 1, if cured { 0x20 } else { 0x28 }, 0, 0], [END, 0, 0, 0], [0; 4], [0; 4]])
    });
}

#[test]
fn calls_three_deep() {
    assert_planted(
        CallStackOverflow,
        &["DMA tag at 0x00000040", "tag at 0x00000030", "tag at 0x00000010", "ref"],
        |cured| {
            let innermost = if cured { [REF | 1, 0x70, 0, 0] } else { [CALL, 0x60, 0, 0] };
            let last = [RET[0] | 1, 0, 0, 0];
            raw(&[[CALL, 0x20, 0, 0], [END, 0, 0, 0], [CALL, 0x40, 0, 0], RET, innermost, RET, last, [0; 4]])
        },
    );
}

#[test]
fn a_branch_straight_after_its_counter_steps() {
    let parts = ["sees 3 in vi01", "made it 2", "isubiu", "ibne"];
    assert_planted(StaleBranch, &parts, |cured| {
        let gap = if cured { "nop" } else { "|" };
        let rows = [
            "iaddiu vi01,vi00,3",
            "nop",
            "nop",
            "nop",
            "loop: nop|isubiu vi01,vi01,1",
            gap,
            "ibne vi01,vi00,loop",
        ];
        chain(&program(&[&rows[..], &["nop", "nop", "nop"]].concat()), |codes| _ = codes.mscal(START))
    });
}

#[test]
fn a_vertex_left_of_the_gs_coordinates() {
    let packet = |cured| {
        let mut packet = triangle(1);
        packet[2][0] = -40_i32 as u32;
        packet[6][3] = if cured { gs::ADC } else { 0 };
        packet
    };
    let parts = ["X = -2.5, which wraps to 4093.5", "set ADC"];
    assert_planted(WrappedCoordinate, &parts, |cured| kicking(&packet(cured)));
    assert_planted(WrappedCoordinate, &parts, |cured| {
        chain(&program(&[]), |codes| _ = codes.direct(&packet(cured)))
    });
}

#[test]
fn a_program_that_polls_for_its_data_is_a_race_and_ends_the_check() {
    let polling = chain(&program(&["poll: nop|ilw.x vi01,0(vi00)", "ibeq vi01,vi00,poll", "nop"]), |codes| {
        codes.unpack(at(0), &[[0; 4]]).mscal(START).unpack(at(0), &[[1; 4]]);
    });
    let kinds: Vec<_> =
        run(&polling, Timing::default()).findings.iter().map(|finding| finding.kind).collect();
    assert_eq!(kinds, [UnpackOverProgram, Unchecked]);
}

#[test]
fn a_program_is_followed_for_as_long_as_the_limits_allow() {
    let rows = ["iaddiu vi01,vi00,100", "more: nop|iaddi vi01,vi01,-1", "nop", "ibne vi01,vi00,more", "nop"];
    let counting = chain(&program(&rows), |codes| _ = codes.mscal(START));
    for (cycles, expected) in [(300, vec![Unchecked]), (500, vec![]), (u64::MAX, vec![])] {
        let mut limits = Limits::default();
        limits.program_cycles = Cycles(cycles);
        let mut checker = Checker::with_limits(limits);
        let outcome = Console::new(Timing::default()).run_observed(&counting, &mut checker);
        assert_eq!(Vec::from_iter(checker.finish(&outcome).iter().map(|finding| finding.kind)), expected);
    }
}

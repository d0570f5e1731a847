//! Debugging sessions. Cycles are worked out by hand from the latencies.

use lifeform_vu::{Cycles, PairAddress, Vu, assemble};

use super::Debugger;

const COUNTER: &str = "\
.equ SUM, 16
        nop                   iaddiu vi01,vi00,5000
loop:   addw.x vf01,vf01,vf00w  isubiu vi01,vi01,1
        nop                   nop
        nop                   ibne vi01,vi00,loop
        nop                   sq.x vf01,SUM(vi00)
        nop[e]                nop
        nop                   nop";

fn open(source: &str) -> Debugger {
    let program = assemble(source).unwrap();
    let mut vu = Vu::default();
    vu.load(program.pairs());
    vu.start(PairAddress::new(0));
    Debugger::new(vu, program)
}

/// Runs commands that are parted by `|`, and gives what the last one prints.
#[track_caller]
fn run(debugger: &mut Debugger, commands: &str) -> String {
    commands.split('|').fold(String::new(), |_, command| debugger.execute(command).unwrap())
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no {part:?} in:\n{text}");
}

#[test]
fn breakpoints_stop_before_their_pair() {
    for place in ["loop+3", "4", ":6"] {
        let mut debugger = open(COUNTER);
        let text = run(&mut debugger, &format!("break {place}|continue"));
        assert_has(&text, "breakpoint 1\ncycle 4, at 4 <loop+3>");
        assert_has(&text, ":6; waits 1 cycle for a register\n    nop                   sq.x vf01,SUM(vi00)");
        assert_has(&run(&mut debugger, "continue"), "cycle 9,");
        assert_has(&run(&mut debugger, "list"), "*>    4");
    }
    assert_eq!(run(&mut open(COUNTER), "break loop if vi01 == 4000|c|p vf01.x"), "vf01.x = 1000.0\n");
}

#[test]
fn watchpoints_stop_after_a_change_in_either_direction() {
    let mut debugger = open(COUNTER);
    assert_has(
        &run(&mut debugger, "watch [SUM].x|watch vf01.y|c|c|c"),
        "watchpoint 1: [16].x = 3.0, was 2.0\n",
    );
    assert_has(&run(&mut debugger, "reverse"), "[16].x = 2.0, was 1.0\n");
    assert_has(&run(&mut debugger, "delete 1|continue"), "stopped after 25003 cycles, 20003 pairs");
    assert_has(&run(&mut debugger, "break loop if vi01 = 4990|reverse"), "cycle 51,");
    assert_has(&run(&mut debugger, "reverse"), "back at the start");
}

#[test]
fn going_back_gives_the_state_that_going_forward_gave() {
    let state = |commands: &str| {
        let mut debugger = open(
            "loop: addw.x vf01,vf01,vf00w  div q,vf00w,vf01x\nnop b loop\nmulq vf02,vf01,q iaddiu vi01,vi01,1",
        );
        run(&mut debugger, commands);
        debugger.status() + &debugger.registers() + &debugger.pending()
    };
    // Long enough for the checkpoints to be thinned twice.
    assert_eq!(state("step 200000|back 123457"), state("step 76543"));
    assert_eq!(state("step 1024|back|step 2|back"), state("step 1024"));
    assert_eq!(state("step 9|restart"), state("pending"));
}

#[test]
fn an_edit_lasts_until_it_is_stepped_back_over() {
    let mut debugger = open(COUNTER);
    assert_eq!(
        run(&mut debugger, "step|set vi01 = 2|continue|back 2|print [16]"),
        "[16] = 2.0, 0.0, 0.0, 0.0\n"
    );
    assert_eq!(run(&mut debugger, "restart|step|print vi01"), "vi01 = 5000\n");
}

#[test]
fn values_are_shown_as_floats_integers_or_fixed_point() {
    let mut debugger = open(COUNTER);
    run(&mut debugger, "set vf02 = 1.5, 0x28, 0xffffffe8, 0x7f800000|set vi03 = -2|set [3].yw = 7");
    assert_eq!(run(&mut debugger, "p vf02"), "vf02 = 1.5, 0x00000028, 0xffffffe8, 0x7f800000\n");
    assert_eq!(run(&mut debugger, "p/f vf02.yw"), "vf02.yw = 0.0, 3.4028237e38\n");
    assert_eq!(run(&mut debugger, "p/i vf02.yz"), "vf02.yz = 40, -24\n");
    assert_eq!(run(&mut debugger, "print /4 VF2.yz"), "vf02.yz = 2.5, -1.5\n");
    assert_eq!(run(&mut debugger, "p/x vi03"), "vi03 = 0xfffe\n");
    assert_eq!(run(&mut debugger, "p [vi03+4..vi03+5].w"), "[2].w = 0.0\n[3].w = 7.0\n");
}

#[test]
fn q_is_pending_for_seven_cycles() {
    let mut debugger = open("nop div q,vf00w,vf01x\nnop nop\nnop waitq\nnop[e] nop\nnop nop");
    assert_has(&run(&mut debugger, "set vf01.x = 4|step 2"), "waits 5 cycles for the divider");
    assert_has(&run(&mut debugger, "pending"), "q = 0.25 in 5 cycles");
    assert_eq!(run(&mut debugger, "p q"), "q = 0.0\n");
    assert_eq!(run(&mut debugger, "step|p q"), "q = 0.25\n");
}

#[test]
fn kicks_and_stale_branches_are_shown() {
    let mut debugger =
        open("nop iaddiu vi01,vi00,9\nout: nop ibne vi01,vi00,out\nnop xgkick vi01\nnop[e] nop\nnop nop");
    assert_has(&run(&mut debugger, "set [9].x = 0x8000|step"), "the branch sees vi01 = 0, not 9");
    assert_has(&run(&mut debugger, "continue|kicks"), "1 quadwords from [9]");
}

#[test]
fn an_endless_program_pauses() {
    let mut debugger = open("loop: nop b loop\nnop nop");
    debugger.set_limit(Cycles(500));
    assert_has(&run(&mut debugger, "continue"), "paused after 500 cycles");
}

#[test]
fn a_bad_command_says_what_is_wrong_and_changes_nothing() {
    let mut debugger = open(COUNTER);
    for (command, cause) in [
        ("stpe", "`stpe` is not a command"),
        ("/x", "is not a command"),
        ("step -1", "`-1` is not a count"),
        ("break", "write it as `break PAIR"),
        ("break lop", "`lop` is not a number, a symbol"),
        ("break 2048", "0 to 2047"),
        ("break :99", "no pair comes from :99"),
        ("print vf32", "`vf32` is not a register"),
        ("print vi01.x", "is not a place"),
        ("print/q vf01", "`q` is not a format"),
        ("watch [1..2]", "one register or one quadword"),
        ("set vf00 = 1", "vf00 is a constant"),
        ("set vf01 = 1, 2", "one value or 4, not 2"),
        ("delete 3", "no point 3"),
        ("continue é", "write it as `continue`"),
    ] {
        assert_has(&debugger.execute(command).unwrap_err().to_string(), cause);
    }
    assert_eq!(debugger.registers(), open(COUNTER).registers());
}

//! `vu run` and `vu cost`.

use lifeform_vu::{Cycles, Engine, Floats, PairAddress, Vu, assemble};
use lifeform_workbench::read_state;
use serde_json::{Value, json};

use crate::support::{Sandbox, assert_has, shared};

const STOP: &str = "nop[e] nop\nnop nop\n";

/// The fact sheet's transform, as the body of a loop over `vi02` vertices.
const PROJECT: &str = "\
start:  nop                            iaddiu vi01,vi00,21
vertex: mulax.xyzw  acc,vf01,vf10x     isubiu vi02,vi02,1
        madday.xyzw acc,vf02,vf10y     nop
        maddaz.xyzw acc,vf03,vf10z     nop
        maddw.xyzw  vf11,vf04,vf10w    nop
        nop                            div q,vf00w,vf11w   ; perspective
        mulq.xyz    vf12,vf11,q        waitq
        ftoi4.xyz   vf13,vf12          ibne vi02,vi00,vertex
        nop                            sqi.xyz vf13,(vi01++)
done:   nop[e]                         nop
        nop                            nop
";

fn sandbox(source: &str, state: &Value) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("p.vsm", source);
    sandbox.write("in.json", state.to_string());
    sandbox
}

/// `null` stands for anything, and so does a key that is left out.
fn agrees(actual: &Value, expected: &Value) -> bool {
    match expected {
        Value::Null => true,
        Value::Array(fields) => fields.iter().enumerate().all(|(n, field)| agrees(&actual[n], field)),
        Value::Object(entries) => entries.iter().all(|(key, value)| agrees(&actual[key], value)),
        _ => actual == expected,
    }
}

fn console_cases() -> Option<Vec<Value>> {
    let cases = std::fs::read_to_string(shared("conformance/vu.jsonl")?).unwrap();
    Some(cases.lines().map(|line| serde_json::from_str(line).unwrap()).collect())
}

#[test]
fn every_console_case_passes_bit_for_bit() {
    let Some(cases) = console_cases() else { return };
    let fails = |case: &&Value| {
        let sandbox = sandbox(case["asm"].as_str().unwrap(), case.get("init").unwrap_or(&json!({})));
        !agrees(&sandbox.json("vu run p.vsm --state in.json --json"), &case["expect"])
    };
    let failures: Vec<_> = cases.iter().filter(fails).map(|case| case["id"].as_str().unwrap()).collect();
    assert_eq!((cases.len(), failures), (367, vec![]));
}

#[test]
fn every_console_case_is_the_same_when_compiled() {
    let Some(cases) = console_cases() else { return };
    for (case, floats) in cases.iter().flat_map(|case| [(case, Floats::Exact), (case, Floats::Fast)]) {
        let program = assemble(case["asm"].as_str().unwrap()).unwrap();
        let mut loaded = Vu::default();
        loaded.load(program.pairs());
        loaded.set_floats(floats);
        read_state(&case.get("init").unwrap_or(&json!({})).to_string(), &mut loaded).unwrap();
        let [interpreted, compiled] = [Engine::Interpreter, Engine::Jit].map(|engine| {
            let mut vu = loaded.clone();
            vu.set_engine(engine).unwrap();
            vu.compile_at_once();
            vu.start(PairAddress::new(0));
            let cycles = vu.run(Cycles(1_000_000)).unwrap();
            let addresses = (0..program.pairs().len() as u16).map(PairAddress::new);
            let profile: Vec<_> = addresses.map(|at| (vu.issue_count(at), vu.cycles_at(at))).collect();
            assert!(!vu.is_running(), "{}", case["id"]);
            ((cycles, vu.registers(), *vu.data(), profile), vu.compiled_cycles())
        });
        assert!(compiled.0 == interpreted.0, "{} with {floats:?} floats", case["id"]);
        assert!(compiled.1 > Cycles(0), "nothing of {} was compiled", case["id"]);
    }
}

#[test]
fn a_state_comes_back_whole_and_can_be_used_again() {
    let state = json!({
        "vf31": ["00000001", "7fffffff", "80000000", "ffffffff"], "vi15": "8001",
        "acc": ["3f800000", "40000000", "40400000", "40800000"],
        "q": "12345678", "p": "9abcdef0", "i": "0000000f", "r": "3f812345",
        "mac": "a405", "status": "93a", "clip": "fedcba", "top": "3ff", "itop": "001",
        "mem": {"1023": ["0000000a", "0000000b", "0000000c", "0000000d"]},
    });
    let sandbox = sandbox(STOP, &state);
    let first = sandbox.json("vu run p.vsm --state in.json --engine interpreter --json");
    assert!(agrees(&first, &state), "{first}");
    assert_eq!((first["mem"].as_object().unwrap().len(), &first["cycles"]), (1024, &json!(2)));
    sandbox.write("out.json", first.to_string());
    assert_eq!(sandbox.json("vu run p.vsm --state out.json --json"), first);
}

#[test]
fn floats_are_exact_unless_fast_is_asked_for() {
    let state = json!({"vf01": ["3f800000", "337fffff", null, null]});
    let sandbox = sandbox(&format!("suby.x vf02,vf01,vf01y nop\n{STOP}"), &state);
    let x = |flags| sandbox.json(&format!("vu run p.vsm --state in.json --json {flags}"))["vf02"][0].clone();
    assert_eq!(["", "--float exact", "--float fast"].map(x), ["3f800000", "3f800000", "3f7fffff"]);
}

#[test]
fn each_repeat_starts_from_the_same_state() {
    let source = "nop ilw.x vi02,0(vi00)\nnop iaddi vi02,vi02,1\nnop fsor vi03,0\n\
                  sub vf01,vf00,vf00 iaddi vi01,vi01,1\nnop[e] isw.x vi02,0(vi00)\nnop nop\n";
    let sandbox = sandbox(source, &json!({}));
    let mut repeated = sandbox.json("vu run p.vsm --repeat 50 --json");
    let rate = repeated.as_object_mut().unwrap().remove("pairs_per_second").unwrap();
    assert!(rate.as_u64().unwrap() > 0);
    assert_eq!(repeated, sandbox.json("vu run p.vsm --json"));
    assert!(agrees(&repeated, &json!({"vi01": "0001", "vi02": "0001", "vi03": "0000", "cycles": 9})));
}

#[test]
fn the_jit_sends_the_same_packets_and_gives_way_where_it_cannot_run() {
    let source = PROJECT.replace("done: ", "nop xgkick vi03\nnop nop\nnop xgkick vi03\ndone: ");
    let state = json!({
        "vi02": "9", "vi03": "14", "vf04": ["40490fdb", "c2000000", "7f800000", "3fc00000"],
        "vf10": ["0", "0", "0", "3f800000"], "mem": {"20": ["8009", "10000000", "5", "0"]},
    });
    let (sandbox, line) = (sandbox(&source, &state), "vu run p.vsm --state in.json --float fast --json");
    let expected = sandbox.json(line);
    assert!(agrees(&expected["kicks"], &json!([{"qwords": [null, ["00000021"]]}, {"at": 20}])), "{expected}");
    let mut repeated = sandbox.json(&format!("{line} --engine jit --repeat 3"));
    repeated.as_object_mut().unwrap().remove("pairs_per_second").unwrap();
    assert_eq!(repeated, expected);

    let output =
        sandbox.command(&format!("{line} --engine jit")).env("LIFEFORM_NO_JIT", "1").output().unwrap();
    assert_eq!(serde_json::from_slice::<Value>(&output.stdout).unwrap(), expected);
    assert_has(&String::from_utf8_lossy(&output.stderr), &["interpreted", "LIFEFORM_NO_JIT"]);
}

#[test]
fn text_shows_registers_changes_and_packets() {
    let state = json!({"mem": {"8": ["8001", "10000000", "1", "0"]}, "vi01": "8", "q": "7fffffff"});
    let sandbox = sandbox(&format!("{STOP}send: nop xgkick vi01\nnop sq vf00,9(vi00)\n{STOP}"), &state);
    assert_has(
        &sandbox.run("vu run p.vsm --state in.json --entry send"),
        &[
            "4 cycles: 4 pairs and 0 stalled",
            "vi01  0008  8",
            "q     7fffffff  6.8056469e38",
            "Quadwords that changed\n  9     00000000 00000000 00000000 3f800000  0.0, 0.0, 0.0, 1.0",
            "Kick 1\n  8     00008001 10000000 00000001 00000000",
        ],
    );
    let kicks = &sandbox.json("vu run p.vsm --state in.json --entry send --json")["kicks"];
    assert!(agrees(kicks, &json!([{"at": 8, "qwords": [null, [null, null, null, "3f800000"]]}])), "{kicks}");
}

#[test]
fn a_bad_state_names_its_key() {
    for (state, parts) in [
        (json!({"vf32": []}), ["`vf32`", "not a state key"]),
        (json!({"vi00": "1"}), ["`vi00`", "constant"]),
        (json!({"vi03": "10000"}), ["`vi03`", "to \"ffff\", not \"10000\""]),
        (json!({"q": 5}), ["`q`", "hexadecimal string"]),
        (json!({"acc": ["0", "0", "0"]}), ["`acc`", "four words"]),
        (json!({"mem": {"1024": []}}), ["`mem.1024`", "0 to 1023"]),
        (json!({"mem": {"7": ["0", "1.5", "0", "0"]}}), ["`mem.7.y`", "not \"1.5\""]),
        (json!([]), ["JSON object", "line 1"]),
    ] {
        let error = sandbox(STOP, &state).fails("vu run p.vsm --state in.json");
        assert_has(&error, &["in.json"]);
        assert_has(&error, &parts);
    }
}

#[test]
fn a_run_that_cannot_finish_says_why() {
    let fails = |source: &str, flags| sandbox(source, &json!({})).fails(&format!("vu run p.vsm {flags}"));
    for flags in ["--max-cycles 1000", "--max-cycles 1000 --engine jit"] {
        assert_has(&fails("top: nop b top\nnop nop", flags), &["p.vsm:1", "1,000 cycles", "--max-cycles"]);
    }
    assert_has(&fails(&format!("nop xgkick vi00\n{STOP}"), ""), &["quadword 0x000", "EOP"]);
    assert_has(&fails(STOP, "--entry main"), &["no label `main`"]);
    assert_has(&fails("; nothing", ""), &["no microcode"]);

    let sandbox = sandbox(STOP, &json!({}));
    sandbox.run("vu run p.vsm --max-cycles 2");
    sandbox.write("p.bin", 0x0000_033c_8000_033c_u64.to_le_bytes());
    assert_has(&sandbox.fails("vu run p.bin"), &["p.bin", "undefined upper instruction"]);
}

#[test]
fn a_loop_costs_what_another_turn_adds_to_a_run() {
    let cycles = |turns| {
        let sandbox = sandbox(PROJECT, &json!({"vi02": turns}));
        sandbox.json("vu run p.vsm --state in.json --json")["cycles"].as_u64().unwrap()
    };
    let sandbox = sandbox(PROJECT, &json!({}));
    let cost = sandbox.json("vu cost p.vsm --json");
    // The worked example's store issues at cycle 22.
    assert_eq!(cycles("4") - cycles("3"), 23);
    let expected = json!({
        "pairs": 11,
        "loops": [{
            "label": "vertex", "line": 2, "cycles": 23, "pairs": 8, "lower_bound": 7, "bound_by": ["divider"],
            "stalls": [{"line": 6, "cycles": 3, "waits_for": "vf11.w", "cause": {"line": 5}}],
        }],
        "labels": [{"label": "start", "pairs": 1}, {"label": "vertex", "pairs": 8}, {"label": "done", "pairs": 2}],
    });
    assert!(agrees(&cost, &expected), "{cost}");
    assert_has(
        &sandbox.run("vu cost p.vsm"),
        &[
            "23 cycles a turn: 8 pairs and 15 stalled",
            "waits 6 cycles for the divider",
            "cause  0x005 p.vsm:6  nop div q,vf00w,vf11w\n",
        ],
    );
}

#[test]
fn two_builds_are_compared() {
    let sandbox = sandbox(PROJECT, &json!({}));
    sandbox.write("late.vsm", PROJECT.replace("waitq", "nop").replace("start:", "start: nop nop\n"));
    let comparison = &sandbox.json("vu cost late.vsm --against p.vsm --json")["comparison"];
    assert!(agrees(&comparison["loops"], &json!([{"cycles": 17, "against_cycles": 23}])), "{comparison}");
    assert_has(
        &sandbox.run("vu cost late.vsm --against p.vsm"),
        &["23       17       -6  vertex", "1        2       +1  start"],
    );
}

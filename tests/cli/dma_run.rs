//! `lifeform dma build` and `lifeform dma run`.

use serde_json::Value;

use crate::support::{Sandbox, TUSK, assert_has, shared};

/// Two chains. The first draws a horn at 64x48. The second paints its top left 4 x 4 pixels red,
/// by PATH3 from the scratchpad.
const VERSION_1: &[u8] = include_bytes!("../samples/chain-1.chain");

fn write_words(sandbox: &Sandbox, name: &str, words: &[u32]) {
    sandbox.write(name, words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>());
}

#[test]
fn every_vif_capture_matches_the_console() {
    let Some(path) = shared("conformance/vif.jsonl") else { return };
    let cases = std::fs::read_to_string(path).unwrap();
    assert_eq!(cases.lines().count(), 199);
    let sandbox = Sandbox::new();
    for line in cases.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let word = |hex: &Value| u32::from_str_radix(hex.as_str().unwrap(), 16).unwrap();
        write_words(
            &sandbox,
            "in.bin",
            &case["stream"].as_array().unwrap().iter().map(word).collect::<Vec<_>>(),
        );
        let split = case["split"].as_u64().map_or(String::new(), |words| format!("--split {words}"));
        let result =
            sandbox.json(&format!("dma run --vif in.bin --fill {:x} {split} --json", word(&case["fill"])));

        let memory = case["expect"]["mem"].as_object().unwrap().iter();
        let memory = memory.map(|(at, expected)| (at.as_str(), &result["mem"][at], expected));
        for (at, actual, expected) in memory.chain([("row", &result["row"], &case["expect"]["row"])]) {
            for lane in (0..4).filter(|&lane| !expected[lane].is_null()) {
                assert_eq!(actual[lane], expected[lane], "{}, {at}, lane {lane}", case["id"]);
            }
        }
    }
}

#[test]
fn a_stream_prints_what_it_changed_and_its_faults_by_offset() {
    let sandbox = Sandbox::new();
    write_words(&sandbox, "in.bin", &[0x0100_0101, 0x6201_0009, 0x88, 0]);
    assert_eq!(
        sandbox.run("dma run --vif in.bin --fill ff"),
        "   9  ffffff88 ffffff88 ffffff88 ffffff88\n ROW  00000000 00000000 00000000 00000000\n"
    );
    assert_has(&sandbox.fails("dma run --vif in.bin --split 2"), &["multiple of 4"]);
    sandbox.exits(2, "dma run --vif in.bin --tte");
    write_words(&sandbox, "in.bin", &[0, 0, 0x0800_0000]);
    assert_has(&sandbox.fails("dma run --vif in.bin"), &["padded", "at 0x00000008: no such command"]);
    sandbox.write("in.bin", [0; 5]);
    assert_has(&sandbox.fails("dma run --vif in.bin"), &["5 bytes"]);
}

#[test]
fn a_built_chain_gives_the_picture_and_cycles_of_its_form() {
    let sandbox = Sandbox::without_adapter();
    sandbox.write("tusk.form", TUSK);
    // `shared` leaves VU1 less to do on so few ribs than the GS has to clear and fill.
    for (program, float, bottleneck) in [("shared", "", "gs"), ("hoisted", "--float exact", "vu1")] {
        let drawing = format!("tusk.form --size 200x150 --orbit 10,50 --program {program} {float}");
        sandbox.run(&format!("dma build {drawing} -o tusk.chain"));
        sandbox.run(&format!("render {drawing} --path vu -o render.png"));
        let result = sandbox.json(&format!("dma run tusk.chain -o run.png -o run.gs --check --json {float}"));
        assert!(sandbox.picture("run.png") == sandbox.picture("render.png"));
        assert_eq!(result["cycles"], sandbox.json(&format!("bench {drawing} --json"))["vu"]["cycles"]);
        assert_eq!((&result["bottleneck"], &result["findings"]), (&bottleneck.into(), &Value::Array(vec![])));
        assert!(std::fs::read(sandbox.path("run.gs")).unwrap().starts_with(&[0xff; 4]));
    }
}

#[test]
fn explain_needs_no_output_and_counts_the_chain_that_is_written() {
    let sandbox = Sandbox::new();
    sandbox.write("tusk.form", TUSK);
    sandbox.exits(2, "dma build tusk.form");
    let build = "dma build tusk.form --program hoisted --dataflow triple";
    let text = sandbox.run(&format!("{build} --explain"));
    assert_has(&text, &["`hoisted` on `triple`", "Memory map", "drop repeated uploads"]);
    assert_eq!(sandbox.run(&format!("{build} --explain -o tusk.chain")), text);

    let total = text.lines().last().unwrap().replace(',', "");
    let bytes: u64 = total.split_whitespace().nth_back(1).unwrap().parse().unwrap();
    // The file's header and the chain's are 16 bytes each.
    assert_eq!(std::fs::metadata(sandbox.path("tusk.chain")).unwrap().len(), 32 + bytes);
}

#[test]
fn a_file_of_version_1_opens_and_a_newer_one_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("old.chain", VERSION_1);
    assert_eq!(sandbox.json("dma run old.chain -o old.png --json")["kicks"], 9);
    let picture = sandbox.picture("old.png");
    assert_eq!(picture.size().to_string(), "64x48");
    assert_eq!(picture.pixels()[3..5], [[255, 0, 0, 255], [0x10, 0x12, 0x1a, 255]]);

    assert_has(&sandbox.fails("dma run old.chain --tte"), &["says how it is started"]);
    sandbox.write("new.chain", [&VERSION_1[..8], &[2], &VERSION_1[9..]].concat());
    assert_has(&sandbox.fails("dma run new.chain"), &["new.chain", "version 2", "update Lifeform"]);
    sandbox.write("cut.chain", &VERSION_1[..100]);
    assert_has(&sandbox.fails("dma run cut.chain"), &["cut.chain", "cut short"]);
}

#[test]
fn a_timeline_is_written_for_a_range_of_cycles() {
    let sandbox = Sandbox::new();
    sandbox.write("a.chain", VERSION_1);
    let summary = sandbox.run("dma run a.chain --timeline a.svg --timeline a.json --cycles 2000..4000");
    assert_has(&summary, &["VU cycles, modelled", "The bottleneck is VU1", "waits for VU1's program to end"]);
    let [svg, trace] = ["a.svg", "a.json"].map(|name| std::fs::read_to_string(sandbox.path(name)).unwrap());
    assert_has(&svg, &["2,000 to 4,000", ">DMAC<", ">VIF1<", ">VU1<", ">GIF<", ">GS<", "PATH1"]);
    let trace: Value = serde_json::from_str(&trace).unwrap();
    let starts =
        trace["traceEvents"].as_array().unwrap().iter().filter_map(|it| it["args"]["start"].as_u64());
    assert!(starts.clone().min() == Some(2000) && starts.max() < Some(4000));

    assert_has(&sandbox.fails("dma run a.chain --timeline b.svg --cycles 9000000.."), &["after the run"]);
    assert_has(&sandbox.fails("dma run a.chain --timeline b.txt"), &[".svg or .json"]);
    sandbox.exits(2, "dma run a.chain --timeline b.svg --cycles 9..3");
    sandbox.write("b.json", VERSION_1);
    assert_has(&sandbox.fails("dma run b.json --timeline b.json"), &["is an input"]);
}

#[test]
fn a_dump_runs_on_both_channels_with_its_scratchpad_and_interrupts() {
    let sandbox = Sandbox::new();
    // VIF1: a cnt with IRQ that masks PATH3, then an end that unmasks it. GIF: a refe to the scratchpad.
    let tags =
        [[0; 4], [0x9000_0000, 0, 0x0600_8000, 0], [0x7000_0000, 0, 0x0600_0000, 0], [1, 1 << 31, 0, 0]];
    write_words(&sandbox, "ram.bin", tags.as_flattened());
    write_words(&sandbox, "pad.bin", &[0x8000]);
    assert_has(&sandbox.fails("dma run ram.bin"), &["not a chain file", "--start"]);
    assert_has(&sandbox.run("dma run ram.bin --start 16 --tie --json"), &["\"stopped_at\": 16"]);

    let both = "dma run ram.bin --start 0x10 --tte --gif-start 0x30";
    assert_has(&sandbox.fails(both), &["0x00000030", "scratchpad"]);
    let both = format!("{both} --scratchpad pad.bin --tie");
    assert_has(&sandbox.fails(&format!("{both} --timeline a.svg -o a.png")), &["PATH3 is still masked"]);
    assert!(sandbox.path("a.svg").exists() && !sandbox.path("a.png").exists());
    let result = sandbox.json(&format!("{both} --answer-interrupts --json"));
    assert_eq!([&result["interrupts"], &result["units"]["gif"]["busy_cycles"]], [1, 4]);
    assert_has(&sandbox.fails(&format!("{both} --answer-interrupts -o a.png")), &["drew nothing"]);
}

#[test]
fn packet_source_runs_and_plain_microcode_is_sent_to_vu_run() {
    let sandbox = Sandbox::new();
    let code = "nop[e] nop\nnop nop\n";
    sandbox.write("a.dsm", format!("DMAend *\nMPG 0,*\n{code}.EndMPG\nMSCAL 0\n.EndDmaData\n"));
    assert_eq!(sandbox.json("dma run a.dsm --json")["programs"], 1);
    sandbox.write("a.vsm", code);
    assert_has(&sandbox.fails("dma run a.vsm"), &["vu run"]);
}

#[test]
fn the_manuals_race_is_found_and_cured() {
    let board = include_str!("../../docs/examples/board.dsm");
    let finding =
        include_str!("../../docs/races.md").split("…\n").nth(1).unwrap().split("```").next().unwrap();
    let sandbox = Sandbox::new();
    for (side, wins_the_race) in [(4, true), (64, false)] {
        let racy = board.replace("SIDE, 4", &format!("SIDE, {side}"));
        sandbox.write("racy.dsm", &racy);
        sandbox.write("cured.dsm", racy.replace("flushe", "flush"));
        assert_has(&sandbox.exits(1, "dma run racy.dsm --check -o racy.png").0, &[finding]);
        assert_has(&sandbox.run("dma run cured.dsm --check -o cured.png"), &["No findings."]);
        assert_eq!(sandbox.picture("racy.png") == sandbox.picture("cured.png"), wins_the_race);
    }
}

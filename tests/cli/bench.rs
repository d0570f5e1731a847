//! `bench --all`, `bench --sweep`, and their charts.

use serde_json::Value;

use crate::support::{Sandbox, TUSK, assert_has};

const UNITS: [&str; 5] = ["dmac", "vif1", "vu1", "gif", "gs"];
const SMALL: &str = "tusk.form --size 128x96";

fn with_tusk() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("tusk.form", TUSK);
    sandbox
}

fn list(sandbox: &Sandbox, line: &str) -> Vec<Value> {
    serde_json::from_value(sandbox.json(line)).unwrap()
}

fn per_vertex(figures: &Value) -> String {
    format!("{:.2}", figures["vu"]["cycles_per_vertex"].as_f64().unwrap())
}

fn chart(sandbox: &Sandbox) -> String {
    std::fs::read_to_string(sandbox.path("chart.svg")).unwrap()
}

#[test]
fn all_is_the_fifteen_combinations_and_nothing_more() {
    let sandbox = with_tusk();
    let all = list(&sandbox, &format!("bench {SMALL} --all --json --chart chart.svg"));
    let dataflows = ["single", "double", "triple", "paper", "quad"];
    let expected = ["paper", "hoisted", "shared"].map(|program| dataflows.map(|it| [program, it])).concat();
    let names = all.iter().map(|it| ["program", "dataflow"].map(|key| it["vu"][key].as_str().unwrap()));
    assert_eq!(names.collect::<Vec<_>>(), expected);

    let (table, chart) = (sandbox.run(&format!("bench {SMALL} --all")), chart(&sandbox));
    assert_has(&table, &["modelled", "DMAC", "VIF1", "VU1", "GIF", "GS", "wgpu"]);
    assert_has(&chart, &["<svg ", "22, its loop alone (quoted)", "(modelled)", ">VIF1<"]);
    for (figures, [program, dataflow]) in all.iter().zip(expected) {
        let start = [program, dataflow, &per_vertex(figures)];
        assert!(table.lines().any(|line| line.split_whitespace().take(3).eq(start)), "{start:?}\n{table}");
        assert_has(&chart, &[&format!(">{}<", per_vertex(figures))]);
        assert!(figures["gpu"].is_object() && figures["gpu"] == all[0]["gpu"]);
    }

    let alone = sandbox.json(&format!("bench {SMALL} --program hoisted --dataflow double --json"));
    assert!(alone.as_object().unwrap().keys().eq(all[6].as_object().unwrap().keys()));
    for (key, value) in alone["vu"].as_object().unwrap().iter().filter(|(key, _)| *key != "host_ms") {
        assert_eq!(value, &all[6]["vu"][key], "{key}");
    }
}

#[test]
fn busy_shares_are_those_of_the_timeline() {
    let sandbox = with_tusk();
    let busy = &sandbox.json(&format!("bench {SMALL} --json"))["vu"]["busy"];
    sandbox.run(&format!("dma build {SMALL} -o tusk.chain"));
    let units = &sandbox.json("dma run tusk.chain --json")["units"];
    assert!(busy.as_object().unwrap().keys().eq(UNITS));
    for unit in UNITS {
        let [ours, replayed] = [&busy[unit], &units[unit]["busy_share"]].map(|it| it.as_f64().unwrap());
        assert!(ours > 0.0 && (ours - replayed).abs() < 1e-9, "{unit}: {ours}, {replayed}");
    }
}

#[test]
fn a_sweep_varies_detail_and_every_estimate_in_the_manual() {
    let sandbox = with_tusk();
    let sweep = list(&sandbox, &format!("bench {SMALL} --detail 10x5 --sweep --json -o chart.svg"));
    let plain = sandbox.json(&format!("bench {SMALL} --detail 10x5 --json"));
    let point = |varied: &str, value: Value| {
        let found = sweep.iter().find(|point| point["varied"] == varied && point["value"] == value);
        found.unwrap_or_else(|| panic!("no {varied} of {value}"))
    };
    let cycles = |varied, value: u8| &point(varied, value.into())["vu"]["cycles"];
    assert_eq!(cycles("gouraud_setup", 4), &plain["vu"]["cycles_with_slow_setup"]);
    assert_eq!(cycles("memory_contention", 1), &plain["vu"]["cycles_with_contention"]);
    assert!(cycles("page_break", 16).as_u64() > cycles("page_break", 0).as_u64());

    // A torus has V(2U + 2) vertices, and the tusk has nine.
    assert_eq!(point("detail", "3x3".into())["vertices"], 9 * 3 * 8);
    assert_eq!(point("detail", "10x5".into())["baseline"], true);
    let finest = sandbox.json(&format!("bench {SMALL} --detail 64x32 --json"));
    assert_eq!(point("detail", "64x32".into())["vu"]["cycles"], finest["vu"]["cycles"]);

    let (table, chart) = (sandbox.run(&format!("bench {SMALL} --detail 10x5 --sweep")), chart(&sandbox));
    assert_has(&chart, &["(quoted)", "(modelled)", ">64x32<", &format!(">{}<", per_vertex(&finest))]);
    let manual = [include_str!("../../docs/timing.md"), include_str!("../../docs/gs.md")].concat();
    let rows = manual.lines().filter(|line| line.contains("| estimate |"));
    let estimates: Vec<_> = rows.filter_map(|row| row.split_once('`')?.1.split_once("` | ")).collect();
    assert!(estimates.len() >= 17, "{estimates:?}");
    for (field, rest) in estimates {
        let default = point(field, rest.split(' ').next().unwrap().parse().unwrap());
        assert_eq!([&default["baseline"], &default["vu"]["cycles"]], [&true.into(), &plain["vu"]["cycles"]]);
        assert!(sweep.iter().any(|point| point["varied"] == field && point["baseline"] == false), "{field}");
        assert_has(&table, &[field]);
        assert_has(&chart, &[field]);
    }
}

#[test]
#[cfg(unix)]
fn a_chart_keeps_a_name_as_text_even_with_no_vertices() {
    let sandbox = Sandbox::without_adapter();
    sandbox.write("<a>&\u{1}.form", "none := horn sphere (1);");
    for series in ["--all", "--sweep"] {
        sandbox.run(&format!("bench <a>&\u{1}.form --size 64x32 {series} -o chart.svg"));
        let chart = chart(&sandbox);
        assert_has(&chart, &[">&lt;a&gt;&amp;\u{fffd}.form: 0 ribs"]);
        assert!(!chart.contains("NaN") && !chart.contains("inf"), "{chart}");
    }
}

#[test]
fn options_that_make_no_sense_together_are_refused() {
    let sandbox = Sandbox::new();
    for options in ["--all --sweep", "--all --program hoisted", "--all --dataflow quad", "--chart a.svg"] {
        sandbox.exits(2, &format!("bench {options}"));
    }
    assert_has(&sandbox.fails("bench --all -o chart.png"), &["end the name with .svg"]);
    sandbox.write("tusk", TUSK);
    assert_has(&sandbox.fails("bench tusk --all -o tusk"), &["is the input"]);
}

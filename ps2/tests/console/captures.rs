//! VIF1 against captures from a real console.

use serde_json::Value;

use crate::support::*;

fn word(hex: &Value) -> Option<u32> {
    hex.as_str().map(|hex| u32::from_str_radix(hex, 16).unwrap())
}

fn check(id: &Value, actual: [u32; 4], expected: &Value) {
    for (lane, actual) in actual.into_iter().enumerate() {
        assert_eq!(word(&expected[lane]).unwrap_or(actual), actual, "{id}, lane {lane}");
    }
}

#[test]
fn unpack_matches_the_console() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../shared/conformance/vif.jsonl");
    let Ok(cases) = std::fs::read_to_string(path) else {
        assert!(std::env::var_os("LIFEFORM_REQUIRE_SHARED").is_none(), "{path} is missing");
        eprintln!("skipped: {path} is missing");
        return;
    };
    assert_eq!(cases.lines().count(), 199);
    for line in cases.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let (id, expect) = (&case["id"], &case["expect"]);
        let mut console = load(console(), KICK, &[[word(&case["fill"]).unwrap(); 4]; 1024]);
        console.run(&stream(&[0x0100_0000])).unwrap();

        // A tag for every quadword starves the VIF wherever the capture split its stream.
        let words: Vec<u32> = case["stream"].as_array().unwrap().iter().flat_map(word).collect();
        let data = words.as_chunks().0.iter().flat_map(|&qword| [[0x1000_0001, 0, 0, 0], qword]);
        let chain: Vec<_> = data.chain([[END, 0, 0, 0]]).collect();
        console.run(&memory(&chain, false)).unwrap_or_else(|error| panic!("{id}: {error}"));
        for (address, expected) in expect["mem"].as_object().unwrap() {
            check(id, console.vu().data()[address.parse::<usize>().unwrap()], expected);
        }

        let store_row = [PLAIN_CYCLE, 0x2000_0000, 0x55, 0x7001_0000, 0];
        console.run(&stream(&store_row)).unwrap();
        check(id, console.vu().data()[0], &expect["row"]);
    }
}

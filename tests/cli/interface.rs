//! Holds every command's JSON to what has been released. `src/promised.rs` does so for the command line.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::Value;

use crate::support::{Sandbox, TUSK};

#[path = "../interface/pin.rs"]
mod pin;

/// Between them they give every key that is not always there.
const RUNS: &[(&str, &[&str])] = &[
    ("ribs", &["shells.form", "veined.form"]),
    ("compare", &["tusk.form --size 32x24"]),
    ("bench", &["tusk.form --size 32x24"]),
    ("bench --all", &["tusk.form --size 32x24"]),
    ("bench --sweep", &["tusk.form --size 32x24"]),
    ("export", &["tusk.form -o a.glb", "tusk.form -o a.3mf --solid --resolution 24 --wall 20 --colours 2"]),
    ("method check", &["toon", "ripple"]),
    ("vcl", &["light.vcl --verify --runs 1", "light.vcl -L -o plain.vsm", "doubtful.vcl --verify --runs 1"]),
    ("vu run", &["kick.vsm --repeat 1"]),
    ("vu cost", &["plain.vsm --against kick.vsm", "kick.vsm --against kick.vsm"]),
    (
        "dma run",
        &["board.dsm --check", "--vif stream.bin", "broken.bin --start 0", "stop.bin --start 0 --tie"],
    ),
    ("doctor", &[""]),
];

const KICK: &str = "
start:  nop                     iaddiu vi01,vi00,0x7fff
        nop                     iaddiu vi02,vi00,2
        nop                     iaddiu vi01,vi01,1
        add vf03,vf00,vf00      isw.x vi01,0(vi00)
        add vf03,vf03,vf03      xgkick vi00
loop:   add vf01,vf00,vf00      iaddi vi02,vi02,-1
        add vf02,vf01,vf01      nop
        nop                     ibne vi02,vi00,loop
        nop                     nop
        nop[e]                  nop
        nop                     nop
";

/// It has a missing comma, and a loop that no run reaches.
const DOUBTFUL: &str = ".init_vf_all\n.init_vi_all\n--enter\n--endenter
        iaddiu count vi00, 0
        ibeq count, vi00, done
again:  sq vf00, 0(count)
        iaddi count, count, -1
        ibgtz count, again
done:\n--exit\n--endexit\n";

/// Each key's path and kind. A `null` says nothing of what else the key can be.
fn describe(value: &Value, path: &str, lines: &mut BTreeSet<String>) {
    let kind = match value {
        Value::Object(entries) => {
            let name = |key: &String| if key.parse::<u32>().is_ok() { "N".into() } else { key.clone() };
            return entries
                .iter()
                .for_each(|(key, value)| describe(value, &format!("{path}.{}", name(key)), lines));
        }
        Value::Array(items) => {
            items.iter().for_each(|item| describe(item, &format!("{path}[]"), lines));
            "list"
        }
        Value::Null => return,
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "text",
    };
    lines.insert(format!("{path} {kind}"));
}

#[test]
fn no_json_key_is_lost_or_changes_its_kind() {
    let sandbox = Sandbox::new();
    for name in ["shells.form", "shell.obj", "light.vcl", "board.dsm"] {
        let example = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/examples").join(name);
        sandbox.write(name, std::fs::read(example).unwrap());
    }
    sandbox.write("tusk.form", TUSK);
    sandbox.write("veined.form", "a := sphere (1) shell marble (0.5, 2);");
    sandbox.write("kick.vsm", KICK);
    sandbox.write("doubtful.vcl", DOUBTFUL);
    sandbox.write("stream.bin", [0; 16]);
    // A tag that jumps out of memory, and one that has its IRQ bit set.
    sandbox.write("broken.bin", 0x7000_0000_2000_0000_u128.to_le_bytes());
    sandbox.write("stop.bin", 0x9000_0000_u128.to_le_bytes());
    let mut lines = BTreeSet::new();
    for (command, runs) in RUNS {
        for arguments in *runs {
            let mut program = sandbox.command(&format!("{command} {arguments} --json"));
            // Advice is given only for what is missing, so each part must be.
            if *command == "doctor" {
                program.env("PATH", "").env("WGPU_BACKEND", "gl").env("LIFEFORM_NO_JIT", "1");
                program.env("LIFEFORM_DATA", sandbox.path("tusk.form"));
            }
            let output = program.output().unwrap();
            let messages = String::from_utf8_lossy(&output.stderr);
            let value =
                serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{arguments}: {messages}"));
            describe(&value, &format!("{command}: "), &mut lines);
        }
    }
    pin::assert_keeps(Path::new("json.txt"), &lines);
}

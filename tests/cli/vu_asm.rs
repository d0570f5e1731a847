//! `vu asm` and `vu dis`.

use std::process::Command;

use crate::support::{Sandbox, assert_has};

const KICK: &str = "\
        .vu
        .global kick
        NOP     xtop VI01
kick:   NOP     xgkick VI01
        NOP[E]  b kick
        NOP     NOP
";
const KICK_WORDS: [u32; 8] =
    [0x8001_06bc, 0x2ff, 0x8000_0efc, 0x2ff, 0x4000_07fe, 0x4000_02ff, 0x8000_033c, 0x2ff];

fn with_kick() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("my-kick.vsm", KICK);
    sandbox
}

fn read(sandbox: &Sandbox, name: &str) -> Vec<u8> {
    std::fs::read(sandbox.path(name)).unwrap()
}

/// What another program prints, or `None` with a note if it is not installed.
fn tool(sandbox: &Sandbox, program: impl AsRef<std::ffi::OsStr>, arguments: &str) -> Option<String> {
    let mut command = Command::new(&program);
    let Ok(output) = command.args(arguments.split_whitespace()).current_dir(sandbox.path("")).output() else {
        crate::support::say_skipped(program.as_ref().as_ref());
        return None;
    };
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    Some(String::from_utf8(output.stdout).unwrap().split_whitespace().collect::<Vec<_>>().join(" "))
}

#[test]
fn a_binary_disassembles_and_assembles_back() {
    let sandbox = with_kick();
    sandbox.run("vu asm my-kick.vsm -o a.bin");
    assert_eq!(read(&sandbox, "a.bin"), KICK_WORDS.map(u32::to_le_bytes).concat());
    assert_has(&sandbox.run("vu dis a.bin"), &["L_001:  nop", "xgkick vi01", "b L_001"]);

    let noise: Vec<_> =
        (1..4096_u32).flat_map(|n| n.wrapping_mul(0x9e37_79b9).to_le_bytes()).chain([0; 4]).collect();
    sandbox.write("noise.bin", &noise);
    sandbox.run("vu dis noise.bin -o noise.vsm");
    sandbox.run("vu asm noise.vsm -o again --format bin");
    assert!(read(&sandbox, "again") == noise);
}

#[test]
fn arrays_compile_to_the_same_words() {
    let sandbox = with_kick();
    let expected = format!("{} 0 1", KICK_WORDS.map(|word| word.to_string()).join(" "));
    sandbox.run("vu asm my-kick.vsm -o kick.h");
    sandbox.write(
        "main.c",
        r#"#include <stdio.h>
        #include "kick.h"
        int main(void) {
            for (size_t i = 0; i < sizeof my_kick_code / 4; i++) printf("%u ", my_kick_code[i]);
            printf("%d %d", (int)((uintptr_t)my_kick_code % 16), MY_KICK_AT_KICK);
        }"#,
    );
    if tool(&sandbox, "gcc", "-Wall -Wextra main.c -o from_c").is_some() {
        assert_eq!(tool(&sandbox, sandbox.path("from_c"), "").unwrap(), expected);
    }
    sandbox.run("vu asm my-kick.vsm -o kick.rs --name draw_3d");
    sandbox.write(
        "main.rs",
        r#"include!("kick.rs");
        fn main() {
            DRAW_3D_CODE.0.iter().for_each(|word| print!("{word} "));
            print!("{} {DRAW_3D_AT_KICK}", align_of::<Draw3dCode>() % 16);
        }"#,
    );
    if tool(&sandbox, "rustc", "main.rs -o from_rust").is_some() {
        assert_eq!(tool(&sandbox, sandbox.path("from_rust"), "").unwrap(), expected);
    }
}

#[test]
fn readelf_finds_the_code_symbols_and_addresses() {
    let sandbox = with_kick();
    sandbox.run("vu asm my-kick.vsm -o kick.o");
    let Some(text) = tool(&sandbox, "readelf", "-W -h -S -s -x .vutext kick.o") else { return };
    assert_has(
        &text,
        &["ELF32", "little endian", "REL (Relocatable file)", "abi2, 5900, mips3", "000020 00 AX 0 0 16"],
    );
    assert_has(&text, &["bc060180 ff020000 fc0e0080 ff020000", "00000008 0 NOTYPE GLOBAL DEFAULT 1 kick"]);
    assert_has(
        &text,
        &[
            "00000000 0 NOTYPE GLOBAL DEFAULT 1 my_kick_CodeStart",
            "00000020 0 NOTYPE GLOBAL DEFAULT 1 my_kick_CodeEnd",
        ],
    );

    sandbox.write("chain.dsm", ".global A_CodeStart\nA_CodeStart: DMAnext 0, last\nlast: DMAend");
    sandbox.run("vu asm chain.dsm -o chain.vo");
    let text = tool(&sandbox, "readelf", "-W -r -s chain.vo").unwrap();
    assert_has(&text, &["00000004 00000102 R_MIPS_32 00000000 .vutext + 10", "LOCAL DEFAULT 1 last"]);
    assert!(!text.contains("chain_CodeStart"), "{text}");
}

#[test]
fn includes_are_found_beside_their_file_and_in_given_folders() {
    let sandbox = Sandbox::new();
    sandbox.write("src/main.vsm", ".include \"near.i\"\n.word NEAR, FAR");
    sandbox.write("src/near.i", ".include \"far.i\"\r\n.equ NEAR, 1");
    sandbox.write("lib/far.i", ".equ FAR, 2");
    let error = sandbox.fails("vu asm src/main.vsm -o a.bin");
    assert_has(
        &error,
        &["near.i:1:10: cannot find the file `far.i`; looked in src, .", "included on line 1 of"],
    );
    sandbox.run("vu asm src/main.vsm -Ilib -o a.bin");
    assert_eq!(read(&sandbox, "a.bin"), [1, 0, 0, 0, 2, 0, 0, 0]);
    assert_has(&sandbox.fails("vu asm src/main.vsm -I lib -o lib/far.i --format c"), &["is an input"]);
}

#[test]
fn bad_input_is_named_and_nothing_is_written() {
    let sandbox = with_kick();
    sandbox.write("bad.vsm", "nop\nnop b nowhere");
    sandbox.write("short.bin", [0; 12]);
    sandbox.write("long.bin", [0; 16392]);
    sandbox.write("empty.vsm", "; nothing");
    sandbox.run("vu asm my-kick.vsm -o kick.o");
    for (line, parts) in [
        ("vu asm bad.vsm -o a.c", &["error: bad.vsm:1:4", "error: bad.vsm:2:7"][..]),
        ("vu asm empty.vsm -o a.c", &["no instructions"]),
        ("vu asm my-kick.vsm -o a.c --name a;b", &["`a;b` cannot name a symbol"]),
        ("vu asm my-kick.vsm -o a.txt", &["--format"]),
        ("vu asm my-kick.vsm -o my-kick.vsm --format c", &["is an input"]),
        ("vu dis short.bin", &["short.bin is not raw microcode", "12"]),
        ("vu dis long.bin", &["2049 pairs"]),
        ("vu dis kick.o", &["is an ELF file"]),
    ] {
        assert_has(&sandbox.fails(line), parts);
    }
    assert!(!sandbox.path("a.c").exists());
}

#[test]
fn the_manual_s_examples_assemble_with_no_warning() {
    let sandbox = Sandbox::new();
    let examples = include_str!("../../docs/assembler.md").split("```asm\n").skip(1);
    let sizes = examples.map(|example| {
        sandbox.write("example.dsm", example.split("```").next().unwrap());
        assert_eq!(sandbox.exits(0, "vu asm example.dsm -o a.bin").1, "");
        read(&sandbox, "a.bin").len()
    });
    // The packet has two tags, 28 words behind the first, and one behind the second.
    assert_eq!(sizes.collect::<Vec<_>>(), [10 * 8, (2 + 7 + 1) * 16]);
}

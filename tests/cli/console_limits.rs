//! The limits on microcode, chains and the PS2 path. The libraries test those on macros and WGSL.

use lifeform_picture::{Picture, Size};

use crate::support::{Sandbox, TUSK, assert_has};

const STOP: &str = "nop[e] nop\nnop nop\n";
const ENDLESS: &str = "top: nop b top\nnop nop\n";

/// A chain that loads a program and starts it so many times.
fn starting(code: &str, times: usize) -> String {
    format!("DMAend *\nmpg 0,*\n{code}.EndMPG\n{}.EndDmaData\n", "mscal 0\n".repeat(times))
}

#[test]
fn a_run_that_does_not_end_names_its_file_and_the_flag() {
    let sandbox = Sandbox::new();
    sandbox.write("program.dsm", starting(ENDLESS, 1));
    sandbox.write("packet.dsm", starting(&format!("nop xgkick vi00\n{STOP}"), 1));
    sandbox.write("calls.dsm", starting(STOP, 1000));
    // MPG of an endless loop, and MSCAL.
    let words = [0, 0x4a02_0000, 0x4000_07ff, 0x2ff, 0x8000_033c, 0x2ff, 0x1400_0000, 0_u32];
    sandbox.write("stream.bin", words.map(u32::to_le_bytes).concat());
    for input in ["program.dsm", "packet.dsm", "calls.dsm", "--vif stream.bin"] {
        let error = sandbox.fails(&format!("dma run {input} --max-cycles 2000 --timeline a.svg -o a.gs"));
        assert_has(&error, &[input.trim_start_matches("--vif "), "2,000 cycles", "--max-cycles"]);
    }
    assert!(!sandbox.path("a.gs").exists());
    let (json, _) = sandbox.exits(1, "dma run calls.dsm --max-cycles 2000 --check --json");
    assert_has(&json, &["\"error\": \"calls.dsm: the run has not ended"]);
    assert_eq!(sandbox.json("dma run calls.dsm --max-cycles 1e5 --json")["programs"], 1000);

    let error = sandbox.fails("vu debug --chain program.dsm --call 1");
    assert_has(&error, &["program.dsm", "E bit", "--max-cycles"]);
    sandbox.write("loop.dsm", "top: DMAnext 0, top");
    assert_has(&sandbox.fails("dma run loop.dsm"), &["loop.dsm", "for ever"]);
}

#[test]
fn repeats_and_verified_steps_are_bounded() {
    let sandbox = Sandbox::new();
    sandbox.write("a.vsm", STOP);
    assert_has(&sandbox.fails("vu run a.vsm --repeat 1000000000000"), &["a.vsm", "--max-cycles"]);
    sandbox.fails("vu run a.vsm --repeat 101 --max-cycles 10");
    sandbox.run("vu run a.vsm --repeat 101 --max-cycles 11");

    let body = "iaddiu n, vi00, 50\ntop: isubiu n, n, 1\nsq vf00, 0(n)\nibgtz n, top";
    sandbox.write("a.vcl", format!(".init_vi_all\n--enter\n--endenter\n{body}\n--exit\n--endexit"));
    assert_has(&sandbox.fails("vcl a.vcl --verify --runs 1 --max-steps 100"), &["a.vcl", "--max-steps"]);
    sandbox.run("vcl a.vcl --verify --runs 1 --max-steps 200");
}

#[test]
fn files_that_are_huge_or_claim_to_be_are_refused() {
    let sandbox = Sandbox::new();
    let chain = |words: &[u32]| {
        b"LFCHAIN\0".iter().copied().chain(words.iter().flat_map(|it| it.to_le_bytes())).collect()
    };
    for level in 0..30 {
        sandbox.write(&format!("{level}.i"), format!(".include \"{}.i\"\n", level + 1).repeat(2));
    }
    sandbox.write("30.i", "");
    sandbox.write("a.vsm", STOP);
    sandbox.write("wide.png", Picture::filled(Size::clamped(8193, 1), [0; 3]).to_png().unwrap());
    let method = "//! chain: facing, light, paint, uv\n//! texture: \"wide.png\"\nfn uv() -> vec2f { return vec2f(); }";
    // Three tags of words that are no VIF codes.
    let junk = [&0x1000_0100_u32.to_le_bytes()[..], &[8; 12 + 0x1000]].concat().repeat(3);
    let cases: [(&str, &str, Vec<u8>, &str); 8] = [
        ("dma run", "count.chain", chain(&[1, u32::MAX]), "the limit is 4096"),
        ("dma dis", "size.chain", chain(&[1, 1, 1, 0, 0, u32::MAX]), "cut short"),
        ("dma run", "none.chain", chain(&[1, 0]), "no chain"),
        ("vu run", "line.vsm", "a".repeat(2 << 20).into(), "more than 1 MiB"),
        ("vu run", "tree.vsm", ".include \"0.i\"".into(), "16384 includes"),
        ("vu run a.vsm --state", "long.json", format!("{{}}{}", " ".repeat(16 << 20)).into(), "16 MiB"),
        ("method check", "wide.wgsl", method.into(), "8192 pixels"),
        ("dma dis --start 0", "junk.bin", junk, "1,000 errors"),
    ];
    for (command, name, contents, cause) in cases {
        sandbox.write(name, contents);
        let (listing, error) = sandbox.exits(1, &format!("{command} {name}"));
        assert_has(&(listing + &error), &[name, cause]);
    }
}

#[test]
fn too_many_triangles_are_neither_packed_nor_timed() {
    let sandbox = Sandbox::without_adapter();
    sandbox.write("many.form", TUSK.replace("(9)", "(20000)"));
    sandbox.write("tusk.form", TUSK);
    for command in ["dma build -o a.chain", "bench"] {
        // A torus has 2UV.
        let error = sandbox.fails(&format!("{command} many.form --detail 512x512"));
        assert_has(&error, &["many.form", "10,485,760,000 triangles", "--max-triangles"]);
        assert_has(&sandbox.fails(&format!("{command} tusk.form --max-triangles 1295")), &["1,296"]);
    }
    sandbox.run("dma build -o a.chain tusk.form --max-triangles 1296");
}

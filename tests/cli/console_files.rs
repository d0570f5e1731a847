//! Methods, VCL, microcode, states and debugger scripts, as people save them and mix them up.

use std::fs::{self, File};
use std::process::Stdio;

use lifeform_picture::{Picture, Size};

use crate::support::{Sandbox, TUSK, assert_has};

const STOP: &str = "nop[e] nop\nnop nop\n";
const VCL: &str = "--enter\n--endenter\nsq vf00, 0(vi00)\n--exit\n--endexit\n";
const FOLDER: &str = "mes créatures";

const PROJECT: [(&str, &str); 10] = [
    ("a.vsm", "; côté\n.include \"côté gauche.i\"\nnop[e] iaddiu vi01,vi02,SLOT\nnop nop\n"),
    ("côté gauche.i", "; é\n.equ SLOT, 7\n"),
    ("a.dsm", "; é\nDMAend *\nmpg 0,*\n.include \"a.vsm\"\n.EndMPG\nmscal 0\n.EndDmaData\n"),
    ("a.json", "{\n\"vi02\": \"10\"\n}\n"),
    ("a.txt", "step\nprint vi01\n"),
    (
        "a.vcl",
        "#include \"c é.h\"\n.include \"gasp é.i\"\n#include \"vclpp é.i\"\n.init_vi_all\n--enter\n--endenter\n\
         keep SLOT\nKeep{ 5 }\n--exit\n--endexit\n",
    ),
    ("c é.h", "/* é */\n#define SLOT \\\n 321\n"),
    ("gasp é.i", ".macro keep at ; é\nsq vf00, \\at(vi00)\n.endm\n"),
    ("vclpp é.i", "#macro Keep: at\nsq.x vf00, at(vi00)\n#endmacro\n"),
    (
        "a.wgsl",
        "//! chain: facing, light, paint, uv\n//! texture: \"peau écaillée.png\"\n\
         //! param k: f32 = 1 \"Écaille\"\nfn uv(normal: vec3f) -> vec2f { return normal.xy; }\n",
    ),
];

fn png() -> Vec<u8> {
    Picture::filled(Size::clamped(8, 8), [200, 0, 0]).to_png().unwrap()
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

/// What each command prints for the project, saved in one way.
fn results(sandbox: &Sandbox, save: fn(&str) -> Vec<u8>) -> [String; 6] {
    PROJECT.iter().for_each(|(name, text)| sandbox.write(&format!("{FOLDER}/{name}"), save(text)));
    [
        "vu run @a.vsm --state @a.json",
        "vu debug @a.vsm --state @a.json --script @a.txt",
        "vu debug @a.vsm --state @a.json",
        "dma dis @a.dsm",
        "vcl @a.vcl --verify --state @a.json",
        "method check @a.wgsl",
    ]
    .map(|line| {
        let mut command = sandbox.command("");
        command.args(line.split(' ').map(|word| word.replace('@', &format!("{FOLDER}/"))));
        let output = command.stdin(File::open(sandbox.path(FOLDER).join("a.txt")).unwrap()).output().unwrap();
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    })
}

#[test]
fn every_way_of_saving_gives_the_same_results() {
    let sandbox = Sandbox::new();
    sandbox.write(&format!("{FOLDER}/peau écaillée.png"), png());
    let clean = results(&sandbox, |text| text.into());
    for (result, part) in clean.iter().zip(["0017  23", "vi01 = 23", "vi01 = 23", "MSCAL", "321", "Écaille"])
    {
        assert_has(result, &[part]);
    }
    let ways: [fn(&str) -> Vec<u8>; 5] = [
        |text| format!("\u{feff}{}", text.trim_end()).into(),
        |text| utf16(&format!("\u{feff}{}", text.replace('\n', "\r\n")), u16::to_le_bytes),
        |text| utf16(text, u16::to_be_bytes),
        // These letters have the same numbers in Windows-1252.
        |text| text.replace('\n', "\r\n").chars().map(|letter| letter as u8).collect(),
        |text| text.replace('\n', "\r").into(),
    ];
    for (number, way) in ways.into_iter().enumerate() {
        assert_eq!(results(&sandbox, way), clean, "way {number}");
    }
}

#[test]
fn the_wrong_kind_of_file_is_named_for_what_it_is() {
    let sandbox = Sandbox::new();
    let files: [(&str, Vec<u8>, &str); 9] = [
        ("a.form", TUSK.into(), "a Form Build script"),
        ("a.vcl", VCL.into(), "VCL source"),
        ("a.vsm", STOP.into(), "assembly source"),
        ("a.wgsl", "//! chain: facing, light, paint".into(), "a render method"),
        ("a.json", r#"{"vi01": "1"}"#.into(), "JSON"),
        ("a.chain", include_bytes!("../samples/chain-1.chain").into(), "a DMA chain"),
        ("a.png", png(), "a PNG picture"),
        ("a.empty", Vec::new(), "is empty"),
        ("a.folder/a", Vec::new(), "a folder"),
    ];
    files.iter().for_each(|(name, contents, _)| sandbox.write(name, contents));
    for (command, takes) in [
        ("vu asm -o out.bin", "a.vsm"),
        ("vu run", "a.vsm"),
        ("vu dis", "a.vsm"),
        ("vu run a.vsm --state", "a.json"),
        ("vcl", "a.vcl"),
        ("dma run", "a.chain a.vsm"),
        ("dma run --vif", ""),
        ("method check", "a.wgsl"),
    ] {
        for (name, _, kind) in files.iter().filter(|(name, ..)| !takes.contains(name)) {
            let name = name.trim_end_matches("/a");
            assert_has(&sandbox.fails(&format!("{command} {name}")), &[name, kind]);
        }
    }
    sandbox.write("misnamed.vsm", VCL);
    assert_has(&sandbox.fails("vu cost misnamed.vsm"), &["misnamed.vsm is VCL source"]);
    sandbox.write("misnamed.vcl", STOP);
    sandbox.run("vu run misnamed.vcl");
    sandbox.write("noise.vsm", [1, 2, 3, 0, 0, 0, 0, 9]);
    assert_has(&sandbox.fails("vu debug noise.vsm"), &["noise.vsm is a binary file"]);
}

#[test]
fn a_state_reports_each_bad_entry() {
    let sandbox = Sandbox::new();
    sandbox.write("a.vsm", STOP);
    sandbox.write("a.json", r#"{"vf32": [], "mem": {"x": [], "2": []}, "q": 1}"#);
    let errors = ["vf32", "mem.x", "mem.2", "q"].map(|key| format!("error: a.json: `{key}`"));
    assert_has(&sandbox.fails("vu run a.vsm --state a.json"), &errors.each_ref().map(String::as_str));
}

#[test]
fn a_texture_comes_only_from_its_methods_folder() {
    let sandbox = Sandbox::new();
    sandbox.write("private.png", png());
    sandbox.write("kit/skins/a.png", png());
    let name =
        |texture: &str| sandbox.write("kit/a.wgsl", PROJECT[9].1.replace("peau écaillée.png", texture));
    name(r"skins\a.png");
    sandbox.run("method check kit/a.wgsl");

    #[cfg(unix)]
    std::os::unix::fs::symlink("../private.png", sandbox.path("kit/link.png")).unwrap();
    let whole = sandbox.path("private.png").display().to_string();
    let outside = ["../private.png", r"skins\..\..\private.png", "../missing.png", &whole];
    for texture in outside.into_iter().chain(cfg!(unix).then_some("link.png")) {
        name(texture);
        assert_has(&sandbox.fails("method check kit/a.wgsl"), &["a.wgsl:2", "outside the method's folder"]);
    }
    name("a.wgsl");
    assert_has(&sandbox.fails("method check kit/a.wgsl"), &["a texture is a PNG file"]);
}

#[test]
fn no_included_file_is_overwritten() {
    let sandbox = Sandbox::new();
    sandbox.write("code.svg", STOP);
    sandbox.write("a.dsm", "DMAend *\nmpg 0,*\n.include \"code.svg\"\n.EndMPG\n.EndDmaData\n");
    sandbox.write("tusk.svg", TUSK);
    sandbox.write("a.form", "include \"tusk.svg\";\ncrown := branch (tusk, 2, 90, 90);");
    for line in [
        "vu dis a.dsm -o code.svg",
        "dma run a.dsm --timeline ./code.svg",
        "dma build a.form -o tusk.svg",
        "bench a.form --all -o tusk.svg",
    ] {
        assert_has(&sandbox.fails(line), &["input; choose another place"]);
    }
    let mut redirected = sandbox.command("vu asm - -o code.svg --format bin");
    let output = redirected.stdin(File::open(sandbox.path("code.svg")).unwrap()).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert_eq!(
        ["code.svg", "tusk.svg"].map(|name| fs::read_to_string(sandbox.path(name)).unwrap()),
        [STOP, TUSK]
    );
}

#[test]
fn a_closed_pipe_is_no_error() {
    let sandbox = Sandbox::new();
    sandbox.write("a.vsm", STOP);
    sandbox.write("a.vcl", VCL);
    sandbox.write("a.txt", "step\n");
    sandbox.write("a.chain", include_bytes!("../samples/chain-1.chain"));
    for line in [
        "vu asm a.vsm -o - --format c",
        "vu dis a.vsm",
        "vu run a.vsm --json",
        "vu cost a.vsm",
        "vu debug a.vsm --script a.txt",
        "vcl a.vcl",
        "dma dis a.chain",
        "dma run a.chain",
        "method show toon",
    ] {
        let (_, writer) = std::io::pipe().unwrap();
        let output = sandbox.command(line).stdin(Stdio::null()).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &[][..]), "{line}");
    }
}

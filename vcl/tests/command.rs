//! The `vcl` binary, driven as a Makefile would.

#![cfg(feature = "command")]

use std::fs::{self, File};
use std::process::{Command, Output, Stdio};

use lifeform_vu::{Vu, assemble};
use serde_json::Value;
use tempfile::TempDir;

const OPENING: &str = ".syntax new\n.name Scale\n.init_vf_all\n.init_vi_all\n--enter\n--endenter\n";
const CLOSING: &str = "--exit\n--endexit\n";
/// Multiplies quadwords 1 to 5 by the w of quadword 0, into 65 to 69.
const SCALE: &str = "\
        iaddiu  cursor, vi00, 0
        iaddiu  last, vi00, 5
        lq      gain, 0(vi00)
again:  lq      shade, 1(cursor)
        mul     shade, shade, gain[w]
        sq      shade, 65(cursor)
        iaddiu  cursor, cursor, 1
        ibne    cursor, last, again
";

/// A folder that holds `scale.vcl`.
struct Project(TempDir);

impl Project {
    fn new() -> Self {
        let project = Self(tempfile::tempdir().unwrap());
        project.program("scale.vcl", SCALE);
        project
    }

    fn program(&self, name: &str, body: &str) {
        self.write(name, format!("{OPENING}{body}{CLOSING}"));
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn open(&self, name: &str) -> File {
        File::open(self.0.path().join(name)).unwrap()
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_vcl"));
        command.current_dir(self.0.path()).args(line.split_whitespace());
        command
    }

    /// Standard output and standard error.
    fn run(&self, line: &str) -> (String, String) {
        texts(self.command(line).output().unwrap(), 0)
    }

    fn failure(&self, line: &str) -> String {
        let (out, messages) = texts(self.command(line).output().unwrap(), 255);
        assert_eq!(out, "");
        messages
    }

    fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.run(&format!("--json {line}")).0).unwrap()
    }
}

fn texts(output: Output, status: i32) -> (String, String) {
    let [out, messages] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(status), "{messages}");
    (out, messages)
}

/// Runs the microcode, checks that it does what [`SCALE`] says, and counts its clocks.
fn check_scales(vsm: &str) -> u32 {
    let program = assemble(vsm).unwrap();
    let mut vu = Vu::default();
    vu.load(program.pairs());
    vu.data_mut()[0][3] = 3_f32.to_bits();
    (1..=6).for_each(|index| vu.data_mut()[index] = [(index as f32).to_bits(); 4]);
    vu.start(program.label("Scale_CodeStart").unwrap());
    let clocks = (0..1000).find(|_| vu.step().map(|_| !vu.is_running()).unwrap()).unwrap();
    let results: Vec<_> = vu.data()[65..71].iter().map(|qword| f32::from_bits(qword[1])).collect();
    assert_eq!(results, [3.0, 6.0, 9.0, 12.0, 15.0, 0.0]);
    clocks
}

#[test]
fn every_spelling_in_a_makefile_gives_the_same_program() {
    let project = Project::new();
    let (vsm, messages) = project.run("scale.vcl");
    check_scales(&vsm);
    assert_eq!(messages, "");
    for line in [
        "-oa.vsm scale.vcl",
        "scale.vcl -o a.vsm",
        "-Isrc -g -g+ -G -c -C -K -S -q -t4 -t 4 -oa.vsm scale.vcl",
    ] {
        project.write("a.vsm", "stale");
        assert_eq!(project.run(line), (String::new(), String::new()));
        assert_eq!(project.read("a.vsm"), vsm, "{line}");
    }
    let (piped, _) = texts(project.command("").stdin(project.open("scale.vcl")).output().unwrap(), 0);
    assert_eq!(assemble(&piped).unwrap().pairs(), assemble(&vsm).unwrap().pairs());
}

#[test]
fn flags_reach_the_compiler() {
    let project = Project::new();
    let vsm = |flags: &str| project.run(&format!("{flags} scale.vcl")).0;
    assert!(check_scales(&vsm("")) < check_scales(&vsm("-L")));
    check_scales(&vsm("-M -P -Z -t0"));
    assert!(assemble(&vsm("-m")).unwrap().is_packet());
    let has = |flags, text| vsm(flags).to_lowercase().contains(text);
    assert!(has("", "[e]") && !has("-e", "[e]"));
    assert!(has("", ".align") && !has("-f", ".align"));
    assert!(has("-U", "scale_again") && has("-umine", "mine_again"));

    project.program("short.vcl", "add a, vf00, vf00\nsq vf00, 1(vi00)\nsq a, 0(vi00)\nlq dead, 2(vi00)\n");
    let short = |flags: &str| project.run(&format!("{flags} short.vcl")).0;
    assert!(assemble(&short("-f")).unwrap().pairs().len() < assemble(&short("-f -d")).unwrap().pairs().len());
    assert!(!short("").contains("2(vi00)") && short("-P").contains("2(vi00)"));
    assert!(short("-s").contains("sq a,"));

    project.write("old.vcl", project.read("scale.vcl").replace(".syntax new", ""));
    project.failure("old.vcl");
    check_scales(&project.run("-n old.vcl").0);
}

#[test]
fn includes_are_sought_beside_then_along_the_path_then_here() {
    let project = Project::new();
    project.write(
        "src/a.vcl",
        "#include \"1.i\"\n.include \"2.i\"\n#include \"3.i\"\n#include \"../src/1.i\"\nF(N) M",
    );
    project.write("src/1.i", "#pragma once\nbeside");
    project.write("inc/2.i", b"\xef\xbb\xbfalong\r\n");
    project.write("3.i", "here");
    project.write("inc/m.h", "#define M 9");
    ["inc/1.i", "1.i", "2.i"].into_iter().for_each(|name| project.write(name, "wrong"));
    let (lines, _) = project.run("-E -I inc -DN -D F(a)=a+2 -imacros m.h src/a.vcl");
    assert_eq!(lines, "beside\nalong\nhere\n1+2 9\n");
    assert!(
        project
            .failure("-Ilib -imacrosm.h src/a.vcl")
            .contains("cannot find the file `m.h`; looked in ., lib")
    );
}

#[test]
fn an_error_points_through_macros_and_leaves_the_old_output() {
    let project = Project::new();
    project.write("lib.i", ".macro fetch v\n  lqq \\v, 0(vi00)\n.endm\n");
    project.program("bad.vcl", ".include \"lib.i\"\nfetch a\n");
    project.write("a.vsm", "old");
    let messages = project.failure("-oa.vsm bad.vcl");
    assert!(messages.starts_with("error: lib.i:2: "), "{messages}");
    assert!(messages.contains("in macro `fetch`, called at bad.vcl:8"), "{messages}");
    assert!(project.failure("-p bad.vcl").starts_with("lib.i(2): error: "));
    assert_eq!(project.read("a.vsm"), "old");
}

#[test]
fn warnings_go_to_standard_error_unless_it_is_quiet() {
    let project = Project::new();
    project.program("a.vcl", &format!("#warning mind\n{SCALE}"));
    assert!(project.run("a.vcl").1.starts_with("warning: a.vcl:7: #warning mind"));
    assert_eq!(project.run("-q a.vcl").1, "");
}

#[test]
fn bad_usage_fails_as_sonys_does() {
    let project = Project::new();
    for line in ["-y scale.vcl", "-tx scale.vcl", "-u1+ scale.vcl", "--seed 1 scale.vcl", "missing.vcl", "."]
    {
        assert!(project.failure(line).starts_with("error: "), "{line}");
    }
    assert_eq!(project.run("--version").0, format!("vcl {}\n", env!("CARGO_PKG_VERSION")));
    assert!(project.run("--help").0.contains("Usage: vcl"));
}

#[test]
fn no_input_is_overwritten() {
    let project = Project::new();
    project.write("map.h", "#define A 1");
    project.write("state.json", "{}");
    let source = project.read("scale.vcl");
    for flags in [
        "-o./scale.vcl",
        "-E -oscale.vcl",
        "-imacros map.h -jmap.h",
        "--verify --state state.json -ostate.json",
    ] {
        assert!(project.failure(&format!("{flags} scale.vcl")).contains("is an input"), "{flags}");
    }
    texts(project.command("-oscale.vcl").stdin(project.open("scale.vcl")).output().unwrap(), 255);
    assert_eq!(project.read("scale.vcl"), source);
    assert!(project.failure("-oa -j./a scale.vcl").contains("the same file"));
}

#[test]
fn a_closed_pipe_is_no_error() {
    let project = Project::new();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = project.command("scale.vcl").stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert_eq!(texts(output, 0).1, "");
}

#[test]
fn the_header_gives_each_labels_address() {
    let project = Project::new();
    project.program(
        "a.vcl",
        &format!("{SCALE}{CLOSING}.global second\n--enter\n--endenter\nsecond: sq vf00, SLOT(vi00)\n"),
    );
    assert!(project.failure("-ja.h a.vcl").contains("--define-symbol"));
    let (vsm, _) = project.run("-ja.h --define-symbol SLOT=0x10 a.vcl");
    let address = assemble(&format!(".equ SLOT, 1\n{vsm}")).unwrap().label("second").unwrap().index();
    let header = project.read("a.h");
    assert!(address > 0 && header.contains(&format!("#define SCALE_AT_SECOND {address}\n")), "{header}");
    project.run("-s -jb.h --define-symbol SLOT=16 a.vcl");
    assert_eq!(project.read("b.h"), header);
}

#[test]
fn the_report_never_mixes_with_the_program() {
    let project = Project::new();
    let (vsm, report) = project.run("--report scale.vcl");
    assert!(report.contains("(scale.vcl:14): "), "{report}");
    assert_eq!(project.run("--report -oa.vsm scale.vcl"), (report, String::new()));

    let json = project.json("scale.vcl");
    assert_eq!((&json["vsm"], &json["loops"][0]["line"]), (&vsm.into(), &14.into()));
    assert_eq!(project.json("-ob.vsm scale.vcl").get("vsm"), None);
    check_scales(&project.read("b.vsm"));
}

#[test]
fn verifying_takes_seeds_or_states_and_fails_if_it_compared_nothing() {
    let project = Project::new();
    assert_eq!(project.json("--verify --seed 9 --runs 3 scale.vcl")["verification"]["counted"], 3);

    // It ends only if the count in memory is even.
    let body = "ilw.x n, 0(vi00)\nagain: isubiu n, n, 2\nibne n, vi00, again\n";
    project.program("count.vcl", body);
    project.write("even.json", r#"{"mem": {"0": ["6", "0", "0", "0"]}}"#);
    project.write("odd.json", r#"{"mem": {"0": ["7", "0", "0", "0"]}}"#);
    project.write("bad.json", r#"{"vf99": 1}"#);
    let (_, verdict) = project.run("--verify --state even.json --state odd.json count.vcl");
    assert!(verdict.starts_with("verified: 1 of 2 runs"), "{verdict}");
    assert!(project.failure("--verify --state odd.json count.vcl").contains("not verified"));
    assert!(project.failure("--verify --state bad.json count.vcl").starts_with("error: bad.json: "));
}

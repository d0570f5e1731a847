//! The limits on scripts, and on the files that they may read, through every command.

use std::fs::{self, File};

use lifeform_picture::{Picture, Size};

use crate::support::{Sandbox, TUSK, assert_has};

/// Every command that grows `a.form`, with those that breed last.
const COMMANDS: [&str; 9] = [
    "check a.form",
    "ribs a.form",
    "render a.form --path vu --size 32x32 -o a.png",
    "bench a.form --size 32x32",
    "animate a.form --frames 2 --path vu --size 32x32 -o a.gif",
    "export a.form -o a.glb",
    "mutate a.form --seed 1 --count 1 --no-sheet -o litter",
    "marry horn a.form --seed 1",
    "between horn a.form",
];

#[test]
fn every_command_refuses_a_script_that_is_past_a_limit() {
    let sandbox = Sandbox::without_adapter();
    let doubling: String = (1..=50).map(|n| format!("f{n} := group (f{0}, f{0});\n", n - 1)).collect();
    for (script, cause) in [
        ("a := horn ribs (1e12) sphere (1);".to_owned(), "the limit is 10,000,000"),
        (format!("f0 := sphere (1);\n{doubling}"), "the limit is 10,000,000"),
        ("a := horn ribs (9) sphere (1) stack (1e300);".into(), "matrix is not finite"),
        ("a := horn ribs (9) sphere (1) grow (0);".into(), "must be a number above 0"),
    ] {
        sandbox.write("a.form", script);
        for (index, line) in COMMANDS.into_iter().enumerate() {
            let message = sandbox.fails(line);
            assert_has(&message, &["a.form", cause]);
            assert_eq!(message.contains("--max-ribs"), cause.contains("limit") && index < 6, "{message}");
        }
    }
}

#[test]
fn a_huge_file_is_refused_unread() {
    let sandbox = Sandbox::new();
    for name in ["huge.form", "huge.obj"] {
        File::create(sandbox.path(name)).unwrap().set_len(129 << 20).unwrap();
    }
    sandbox.write("a.form", "include \"huge\"; a := mesh (\"huge.obj\");");
    assert_has(&sandbox.fails("fmt huge.form"), &["huge.form is larger than 32 MiB"]);
    let causes = ["huge.form is larger than 32 MiB", "huge.obj is larger than 128 MiB"];
    assert_has(&sandbox.fails("check a.form"), &causes);
}

#[test]
#[cfg(target_os = "linux")]
fn a_form_that_memory_cannot_hold_is_an_error() {
    let sandbox = Sandbox::new();
    sandbox.write("a.form", "n := 1; a := horn ribs (n) sphere (1) stack (9);");
    for line in [
        "check --set n=3e7 --max-ribs 1e12",
        "animate --set n=9e6 --grow -o a.gif",
        "animate a.form --set n=9e6 -o a.gif",
    ] {
        let mut capped = std::process::Command::new("sh");
        capped.args(["-c", "ulimit -v 2000000; exec \"$@\"", "sh", env!("CARGO_BIN_EXE_lifeform")]);
        let output =
            capped.args(line.split(' ')).arg("a.form").current_dir(sandbox.path("")).output().unwrap();
        assert_has(&String::from_utf8_lossy(&output.stderr), &["a.form:1:", "do not fit in memory"]);
        assert_eq!(output.status.code(), Some(1));
    }
}

/// `mine/a.form` uses a library in `shared`, beside its own folder.
fn with_library() -> Sandbox {
    let sandbox = Sandbox::without_adapter();
    sandbox.write("shared/parts.form", "include \"deep/tusk\"; bead := mesh (\"deep/../bead.obj\");");
    sandbox.write("shared/deep/tusk.form", TUSK);
    sandbox.write("shared/bead.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    sandbox
        .write("mine/a.form", "include \"../shared/parts\"; a := radial (group (tusk, bead) bend (40), 3);");
    sandbox
}

#[test]
fn every_command_can_be_allowed_another_folder() {
    let sandbox = with_library();
    for line in COMMANDS.map(|line| line.replace("a.form", "mine/a.form")) {
        assert_has(&sandbox.fails(&line), &["a.form:1:1", "outside the script's folder", "--allow-folder"]);
        sandbox.run(&format!("{line} --allow-folder shared"));
    }
}

#[test]
fn an_allowed_folder_opens_no_other_and_none_to_a_picture() {
    let sandbox = with_library();
    sandbox.write("shared-not/secret.form", TUSK);
    let mut paths = vec!["../shared-not/secret", "../shared/../shared-not/secret", "../shared-not/missing"];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("../shared-not", sandbox.path("shared/link")).unwrap();
        paths.push("../shared/link/secret");
    }
    for path in paths {
        sandbox.write("mine/b.form", format!("include \"{path}\"; b := tusk;"));
        assert_has(
            &sandbox.fails("check mine/b.form --allow-folder shared"),
            &["outside the script's folder"],
        );
    }

    let text = format!("include \"{}\"; b := tusk;", sandbox.path("shared/parts").display());
    sandbox.write("b.form", &text);
    sandbox.write("b.png", Picture::filled(Size::clamped(1, 1), [0; 3]).to_png_with_genome(&text).unwrap());
    let allowing = |line: &str| {
        let mut command = sandbox.command(line);
        command.stdin(File::open(sandbox.path("b.form")).unwrap());
        let plain = command.output().unwrap().status.success();
        command.stdin(File::open(sandbox.path("b.form")).unwrap());
        [plain, command.arg("--allow-folder").arg(sandbox.path("shared")).output().unwrap().status.success()]
    };
    assert_eq!(allowing("check -"), [false, true]);
    assert_eq!(allowing("check b.png"), [false, false]);
}

#[test]
fn breeding_writes_over_no_file_that_it_read() {
    let sandbox = with_library();
    sandbox.write("mine/child-1.form", TUSK);
    sandbox.write("mine/b.form", "include \"child-1\"; b := radial (tusk bend (40), 3);");
    for (line, input) in [
        ("marry horn mine/a.form --seed 1 -o shared/deep/tusk.form", "shared/deep/tusk.form"),
        ("between mine/a.form horn -o shared/bead.obj", "shared/bead.obj"),
        ("mutate mine/b.form --seed 1 -o mine", "mine/child-1.form"),
        ("mutate horn --good mine/b.form --seed 1 -o mine", "mine/child-1.form"),
    ] {
        let before = fs::read(sandbox.path(input)).unwrap();
        assert_has(&sandbox.fails(&format!("{line} --allow-folder shared")), &["input"]);
        assert_eq!(fs::read(sandbox.path(input)).unwrap(), before);
    }
}

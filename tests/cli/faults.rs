//! Full disks, signals and closed pipes, and outputs that would replace inputs.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use lifeform_picture::{Picture, Size};

use crate::support::{Sandbox, TUSK, assert_has};

const SMALL: &str = "--path vu --size 64x48";
/// Each would take minutes, so a refusal that came after the work would be noticed.
const LONG_WORK: [(&str, &str); 4] = [
    ("render tusk.form --size 8000x8000", "a.png"),
    ("animate tusk.form --frames 100000 --path vu", "a.gif"),
    ("export tusk.form --solid --resolution 1000", "a.stl"),
    ("export tusk.form --solid --resolution 1000", "a.obj"),
];

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("tusk.form", TUSK);
    sandbox
}

/// Every file in and below a folder.
fn contents(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files = |path: PathBuf| match path.is_dir() {
        true => contents(&path),
        false => [(path.clone(), fs::read(path).unwrap())].into(),
    };
    paths.flat_map(files).collect()
}

fn fails(mut command: Command) -> String {
    let output = command.output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(1), "{command:?}\n{message}");
    message
}

fn set_read_only(path: &Path, is_read_only: bool) {
    let mut permissions = fs::metadata(path).unwrap().permissions();
    permissions.set_readonly(is_read_only);
    fs::set_permissions(path, permissions).unwrap();
}

#[test]
fn an_output_that_cannot_be_written_is_found_before_the_work() {
    let sandbox = sandbox();
    for name in ["out/a.png", "out/a.gif", "out/a.stl", "out/a.mtl", "out/frame-00000.png"] {
        sandbox.write(name, "old");
        set_read_only(&sandbox.path(name), true);
    }
    let before = contents(&sandbox.path("out"));
    for (line, name) in LONG_WORK {
        assert_has(&sandbox.fails(&format!("{line} -o out/{name}")), &["cannot write out/a.", "read-only"]);
        assert_has(&sandbox.fails(&format!("{line} -o missing/{name}")), &["cannot write missing/a."]);
    }
    assert_has(&sandbox.fails(&format!("{} -o out", LONG_WORK[1].0)), &["frame-00000.png: it is read-only"]);
    assert_eq!(contents(&sandbox.path("out")), before);
}

#[test]
fn a_read_only_folder_is_found_before_the_work() {
    let sandbox = sandbox();
    fs::create_dir(sandbox.path("out")).unwrap();
    set_read_only(&sandbox.path("out"), true);
    if fs::write(sandbox.path("out/trial"), "").is_ok() {
        return crate::support::say_skipped(Path::new("a user whom a read-only folder stops"));
    }
    for (line, name) in LONG_WORK.into_iter().chain([(LONG_WORK[1].0, "frames")]) {
        assert_has(&sandbox.fails(&format!("{line} -o out/{name}")), &[&format!("cannot write out/{name}")]);
    }
}

#[test]
fn no_input_is_written_over_by_any_of_its_names() {
    let sandbox = Sandbox::new();
    let picture = Picture::filled(Size::clamped(4, 4), [9; 3]);
    sandbox.write("in/tusk.png", picture.to_png_with_genome(TUSK).unwrap());
    sandbox.write("in/frame-00001.png", picture.to_png().unwrap());
    sandbox
        .write("in/skin.wgsl", include_str!("../samples/method-1.wgsl").replace("method-1", "frame-00001"));
    sandbox.write("in/part", TUSK);
    sandbox.write("in/part.mtl", "fin := mesh (\"fin.obj\");");
    sandbox.write("in/fin.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    sandbox.write("in/all.form", "include \"part\"; include \"part.mtl\"; all := group (tusk, fin);");
    fs::hard_link(sandbox.path("in/fin.obj"), sandbox.path("in/hard.gif")).unwrap();
    let mut lines = vec![
        "render in/tusk.png -o in/../in/tusk.png",
        "render in/all.form -o in/part",
        "render horn --look in/skin.wgsl -o in/frame-00001.png",
        "compare in/all.form -o in/part",
        "compare horn --look in/skin.wgsl -o in/frame-00001.png",
        "animate horn in/all.form -o in/hard.gif",
        "animate horn --look in/skin.wgsl -o in",
        "export in/all.form -o in/fin.obj",
        "export in/all.form -o in/part.obj",
    ];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("tusk.png", sandbox.path("in/frame-00002.png")).unwrap();
        lines.extend(["render in/tusk.png -o in/frame-00002.png", "animate in/tusk.png -o in"]);
    }
    let before = contents(&sandbox.path("in"));
    lines.iter_mut().for_each(|line| assert_has(&sandbox.fails(line), &["is the input"]));
    let mut redirected = sandbox.command("render - -o in/tusk.png");
    redirected.stdin(fs::File::open(sandbox.path("in/tusk.png")).unwrap());
    let mut with_no_display = sandbox.command("tusk.png");
    with_no_display.current_dir(sandbox.path("in"));
    [redirected, with_no_display]
        .map(fails)
        .iter()
        .for_each(|message| assert_has(message, &["is the input"]));
    assert_eq!(contents(&sandbox.path("in")), before);
}

#[test]
fn a_closed_pipe_changes_no_outcome() {
    let sandbox = sandbox();
    let closed = || Stdio::from(std::io::pipe().unwrap().1);
    for (status, line) in [
        (0, "ribs tusk.form --json"),
        (0, "export tusk.form -o a.stl"),
        (0, &format!("render tusk.form {SMALL} --samples 2 -o a.png")),
        (0, "--help"),
        (1, "render missing.form -o b.png"),
        (2, "render --nothing"),
    ] {
        let outcome = sandbox.command(line).stdout(closed()).stderr(closed()).status().unwrap();
        assert_eq!(outcome.code(), Some(status), "{line}");
    }
    assert!(sandbox.path("a.stl").exists() && sandbox.path("a.png").exists());
}

/// Only a development build can be made to lose its device.
#[cfg(debug_assertions)]
#[test]
fn a_lost_device_is_named_and_the_finished_frames_stay() {
    let sandbox = sandbox();
    let mut command = sandbox.command("animate tusk.form --frames 100000 --look plain --size 8x8 -o out");
    command.env("LIFEFORM_LOSE_DEVICES", sandbox.path("cue"));
    let film = std::thread::spawn(|| fails(command));
    while !sandbox.path("out/frame-00000.png").exists() && !film.is_finished() {
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    sandbox.write("cue", "now");
    assert_has(&film.join().unwrap(), &["cannot draw frame", "the graphics device was lost"]);
    assert!(contents(&sandbox.path("out")).values().all(|frame| Picture::from_png(frame).is_ok()));
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::PermissionsExt;
    use std::os::unix::process::ExitStatusExt;
    use std::process::Child;
    use std::time::{Duration, SystemTime};

    use super::*;
    use crate::support::say_skipped;

    const MANY: &str = "many := horn ribs (20000) torus (2, 1) stack (900);";

    fn with_old_files() -> Sandbox {
        let sandbox = sandbox();
        sandbox.write("many.form", MANY);
        for ending in "png gif apng mp4 webm glb obj mtl ply stl 3mf pov".split(' ') {
            sandbox.write(&format!("out/a.{ending}"), "old");
        }
        sandbox
    }

    fn kill(signal: i32, process: &str) -> bool {
        let script = format!("kill -{signal} {process}");
        Command::new("sh").args(["-c", &script]).stderr(Stdio::null()).status().unwrap().success()
    }

    /// Starts a script, and waits until it has written some of a file in `out`. Gives that file too.
    fn caught_writing(sandbox: &Sandbox, script: &str) -> (Child, PathBuf) {
        let mut child = sandbox.shell(script).spawn().unwrap();
        loop {
            assert_eq!(child.try_wait().unwrap(), None, "{script}");
            let mut paths = fs::read_dir(sandbox.path("out")).unwrap().map(|entry| entry.unwrap().path());
            let is_begun = |path: &PathBuf| path.metadata().is_ok_and(|file| file.len() > 0);
            if let Some(part) = paths.find(|path| lifeform_files::is_unfinished(path) && is_begun(path)) {
                return (child, part);
            }
            std::thread::sleep(Duration::from_millis(2));
        }
    }

    #[test]
    fn a_full_disk_leaves_the_old_files() {
        let sandbox = with_old_files();
        sandbox.run("animate lobster --frames 2 --path vu --size 64x48 -o frames");
        sandbox.write("out/frame-00000.png", "old");
        let before = contents(&sandbox.path("out"));
        let full = |setting: &str, line: &str| {
            let message = fails(sandbox.shell(&format!("{setting} ulimit -f 1; exec \"$0\" {line}")));
            assert_has(&message, &["cannot write out/", "too large"]);
            assert_eq!(contents(&sandbox.path("out")), before, "{line}");
        };
        full("", &format!("render tusk.form {SMALL} -o out/a.png"));
        full("", &format!("animate tusk.form {SMALL} -o out"));
        for ending in ["glb", "obj", "ply", "stl", "3mf", "pov"] {
            full("", &format!("export tusk.form -o out/a.{ending}"));
        }
        for ending in ["gif", "apng"] {
            full("", &format!("animate --assemble frames -o out/a.{ending}"));
        }
        if crate::animate::has_ffmpeg() {
            // With the signal ignored, its write fails as it does on a full disk.
            full("trap '' XFSZ;", "animate --assemble frames -o out/a.mp4");
            full("trap '' XFSZ;", "animate --assemble frames -o out/a.webm");
        }
    }

    #[test]
    fn a_signal_leaves_the_old_files_stops_ffmpeg_and_is_the_cause_of_death() {
        let sandbox = with_old_files();
        sandbox.run(&format!("animate tusk.form --frames 1 {SMALL} -o frames"));
        let ffmpeg = "#!/bin/sh\n[ $1 = -version ] && exit\nfor out; do :; done\n\
                      echo $$ > ffmpeg.pid; echo part > \"${out#file:}\"; exec sleep 90\n";
        sandbox.write("bin/ffmpeg", ffmpeg);
        fs::set_permissions(sandbox.path("bin/ffmpeg"), fs::Permissions::from_mode(0o755)).unwrap();
        // A script too long for the buffer reaches the disk before the first tile is drawn.
        sandbox.write("long.form", format!("{TUSK}{}", "# A comment.\n".repeat(6000)));
        let before = contents(&sandbox.path("out"));
        for (signal, line) in [
            (if cfg!(target_os = "linux") { 1 } else { 15 }, "export many.form -o out/a.obj"),
            (2, "render long.form --look plain --size 16000x16000 -o out/a.png"),
            (15, "animate --assemble frames -o out/a.mp4"),
        ] {
            if kill(signal, "$$") {
                say_skipped(Path::new(&format!("signal {signal}, which the tests were told to ignore,")));
                continue;
            }
            let (mut child, _) = caught_writing(&sandbox, &format!("PATH=bin:$PATH exec \"$0\" {line}"));
            assert!(kill(signal, &child.id().to_string()));
            assert_eq!(child.wait().unwrap().signal(), Some(signal), "{line}");
            assert_eq!(contents(&sandbox.path("out")), before, "{line}");
        }
        assert!(!kill(0, &fs::read_to_string(sandbox.path("ffmpeg.pid")).unwrap()), "ffmpeg still runs");
    }

    #[test]
    fn an_ignored_hang_up_stays_ignored() {
        let sandbox = with_old_files();
        let (mut child, _) =
            caught_writing(&sandbox, "trap '' HUP; exec \"$0\" export many.form -o out/a.obj");
        assert!([1, 15].into_iter().all(|signal| kill(signal, &child.id().to_string())));
        assert_eq!(child.wait().unwrap().signal(), Some(15));
    }

    #[test]
    fn a_kill_leaves_the_old_file_and_a_later_run_clears_away_the_part() {
        let sandbox = with_old_files();
        let before = contents(&sandbox.path("out"));
        let (mut child, part) = caught_writing(&sandbox, "exec \"$0\" export many.form -o out/a.ply");
        child.kill().and_then(|()| child.wait()).unwrap();
        let an_hour_ago = SystemTime::now() - Duration::from_secs(3600);
        fs::File::options().write(true).open(part).unwrap().set_modified(an_hour_ago).unwrap();
        sandbox.run("export tusk.form -o out/b.stl");
        fs::remove_file(sandbox.path("out/b.stl")).unwrap();
        assert_eq!(contents(&sandbox.path("out")), before);
    }
}

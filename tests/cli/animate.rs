//! `lifeform animate`. What it writes is read back by `ffmpeg`.

use std::fs;
use std::path::Path;
use std::process::Command;

use lifeform_history::{Origin, Store};

use crate::support::{Sandbox, TUSK, assert_has, say_skipped};

const SMALL: &str = "--size 64x48 --look plain --path vu";

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("tusk.form", TUSK);
    sandbox.write("long.form", TUSK.replace("(9)", "(14)").replace("(50)", "(150)"));
    sandbox.write("star.form", "arm := horn ribs (5) sphere (1) stack (6) metal; star := radial (arm bend (80), 5) colour (1, 0.5, 0);");
    sandbox
}

/// The names and contents of a folder's files.
fn files(sandbox: &Sandbox, folder: &str) -> Vec<(String, Vec<u8>)> {
    let entries = fs::read_dir(sandbox.path(folder)).unwrap().map(Result::unwrap);
    let mut files: Vec<_> =
        entries.map(|it| (it.file_name().into_string().unwrap(), fs::read(it.path()).unwrap())).collect();
    files.sort();
    files
}

pub(crate) fn has_ffmpeg() -> bool {
    let is_there = Command::new("ffmpeg").arg("-version").output().is_ok();
    if !is_there {
        say_skipped(Path::new("ffmpeg"));
    }
    is_there
}

/// Every pixel of every frame.
fn decoded(film: &Path) -> Vec<[u8; 4]> {
    let mut ffmpeg = Command::new("ffmpeg");
    ffmpeg.args(["-v", "error", "-i"]).arg(format!("file:{}", film.display()));
    let output =
        ffmpeg.args("-fps_mode passthrough -f rawvideo -pix_fmt rgba -".split(' ')).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    output.stdout.as_chunks().0.to_vec()
}

fn seconds(film: &Path) -> f64 {
    let mut ffprobe = Command::new("ffprobe");
    ffprobe.args("-v error -show_entries packet=duration_time -of default=nw=1:nk=1".split(' '));
    let output = ffprobe.arg(format!("file:{}", film.display())).output().unwrap();
    String::from_utf8(output.stdout).unwrap().lines().map(|line| line.parse::<f64>().unwrap()).sum()
}

#[test]
fn three_shards_give_the_frames_of_the_whole_film() {
    let sandbox = sandbox();
    let films = [
        "tusk.form long.form star.form --turns 1 --size 64x48".to_owned(),
        format!("star.form --grow {SMALL}"),
        format!("tusk.form {SMALL}"),
    ];
    for (index, film) in films.iter().enumerate() {
        sandbox.run(&format!("animate {film} --frames 7 -o whole{index}"));
        let shards = ["5..9", "0..1", "2..4"].map(|only| {
            sandbox
                .command(&format!("animate {film} --frames 7 --only {only} -o shards{index}"))
                .spawn()
                .unwrap()
        });
        assert!(shards.map(|mut shard| shard.wait().unwrap().success()) == [true; 3]);
        let whole = files(&sandbox, &format!("whole{index}"));
        assert!(whole == files(&sandbox, &format!("shards{index}")), "{film}");
        let pictures: Vec<_> =
            whole.iter().map(|(name, _)| sandbox.picture(&format!("whole{index}/{name}"))).collect();
        assert!(pictures.len() == 7 && pictures.windows(2).all(|pair| pair[0] != pair[1]), "{film}");
    }
    assert_eq!(sandbox.run("ribs whole2/frame-00003.png"), sandbox.run("ribs tusk.form"));
}

#[test]
fn a_run_resumes_but_never_trusts_frames_of_other_settings() {
    let sandbox = sandbox();
    let run = |more: &str| sandbox.exits(0, &format!("animate tusk.form {SMALL} -o out {more}")).1;
    run("--frames 6 --only ..3");
    let frame = fs::read(sandbox.path("out/frame-00002.png")).unwrap();
    sandbox.write("out/frame-00002.png", &frame[..frame.len() - 20]);
    assert_has(&sandbox.fails("animate --assemble out -o a.gif"), &["of its 6 frames", ": 2, 4..5"]);
    assert_eq!(run("--frames 6"), "Frames drawn: 3; already there: 3\n");
    assert_eq!(fs::read(sandbox.path("out/frame-00002.png")).unwrap(), frame);

    for other in ["--detail 6x4", "--zoom 2", "--turns 2", "--grow", "--background #ffffff"] {
        assert_eq!(run(&format!("--frames 6 --only 1 {other}")), "", "{other}");
        assert_has(&sandbox.fails("animate --assemble out -o a.gif"), &["other settings than frame 0: 1\n"]);
        assert_eq!(run("--frames 6"), "Frames drawn: 1; already there: 5\n");
    }
    sandbox.write("tusk.form", TUSK.replace("(50)", "(60)"));
    assert_eq!(run("--frames 6"), "");
    assert_has(&run("--frames 4"), &["out still holds frames of a longer film, after frame 3"]);
}

#[test]
fn ffmpeg_finds_the_frames_in_each_format_whatever_its_name() {
    if !has_ffmpeg() {
        return;
    }
    let sandbox = sandbox();
    let film = "animate star.form --frames 6 --size 97x65 --look plain";
    sandbox.run(&format!("{film} -o frames"));
    let frames: Vec<_> =
        (0..6).map(|number| sandbox.picture(&format!("frames/frame-0000{number}.png"))).collect();
    // The name, the size that it decodes to, and the mean error that is allowed.
    let formats = [
        ("a.apng", 97, 65, 0.0),
        ("a.gif", 97, 65, 0.5),
        ("-y%03d:a;$(b).mp4", 98, 66, 4.0),
        ("pipe:1.WEBM", 98, 66, 4.0),
    ];
    for (name, width, height, allowed) in formats {
        sandbox.run(&format!("animate --assemble frames --fps 12 --output={name}"));
        let pixels = decoded(&sandbox.path(name));
        assert_eq!(pixels.len(), 6 * width * height, "{name}");
        for (found, frame) in pixels.chunks(width * height).zip(&frames) {
            let found = found.chunks(width).flat_map(|row| &row[..97]).flatten();
            let errors = found.zip(frame.pixels().as_flattened()).map(|(a, &b)| f64::from(a.abs_diff(b)));
            let error = errors.sum::<f64>() / (97.0 * 65.0 * 3.0);
            assert!(error <= allowed, "{name}: {error}");
        }
        assert!((seconds(&sandbox.path(name)) - 0.5).abs() < 0.011, "{name}");
    }
    sandbox.run(&format!("{film} --fps 12 -o b.gif"));
    assert_eq!(fs::read(sandbox.path("b.gif")).unwrap(), fs::read(sandbox.path("a.gif")).unwrap());
    assert!(!sandbox.path("b.gif.unfinished").exists());
}

#[test]
fn a_gifs_dither_stays_still_where_the_picture_does() {
    if !has_ffmpeg() {
        return;
    }
    let sandbox = sandbox();
    for output in ["a.gif", "a.png"] {
        sandbox.run(&format!("animate horn --grow --frames 5 --size 120x120 --look plain -o {output}"));
    }
    let (gif, exact) = (decoded(&sandbox.path("a.gif")), decoded(&sandbox.path("a.png")));
    let area = 120 * 120;
    let still: Vec<_> =
        (area..5 * area).filter(|&at| exact[at] == exact[at - area] && exact[at] != exact[0]).collect();
    assert!(still.iter().filter(|&&at| gif[at] != exact[at]).count() > 500);
    assert!(still.iter().all(|&at| gif[at] == gif[at - area]));
    assert!(
        (0..5 * area).all(|at| exact[at] != exact[0] || gif[at] == exact[0]),
        "the background is not flat"
    );
}

#[cfg(unix)]
#[test]
fn a_missing_or_failing_ffmpeg_is_explained_and_loses_no_frames() {
    use std::os::unix::fs::PermissionsExt;

    let sandbox = sandbox();
    let run = || {
        let mut command = sandbox.command(&format!("animate tusk.form --frames 3 {SMALL} -o a.mp4"));
        let output = command.env("PATH", sandbox.path("bin")).output().unwrap();
        assert!(output.status.code() == Some(1) && !sandbox.path("a.mp4").exists());
        String::from_utf8(output.stderr).unwrap()
    };
    assert_has(&run(), &["need ffmpeg", ".gif"]);
    assert!(!sandbox.path("a.mp4.unfinished").exists());
    sandbox.write("bin/ffmpeg", "#!/bin/sh\necho Unknown encoder >&2\nexit 1\n");
    fs::set_permissions(sandbox.path("bin/ffmpeg"), fs::Permissions::from_mode(0o755)).unwrap();
    assert_has(&run(), &["ffmpeg failed: Unknown encoder"]);
    assert_eq!(files(&sandbox, "a.mp4.unfinished").len(), 3);
}

#[test]
fn a_line_of_the_family_tree_is_a_morph() {
    let sandbox = sandbox();
    assert_has(&sandbox.fails("animate --lineage current -o out"), &["no family tree"]);
    let mut store = Store::new(sandbox.path("data/history"));
    let (mut tree, _) = store.load();
    let script = |ribs: u32| TUSK.replace("(9)", &format!("({ribs})"));
    let root = tree.add("tusk", &script(9), Origin::Opened, &[]);
    let draft = tree.add("tusk", "tusk := hron;", Origin::Edited, &[root]);
    let child = tree.add("tusk", &script(12), Origin::Edited, &[draft]);
    let kept = tree.add("tusk", &script(20), Origin::Bred, &[child]);
    let current = tree.add("tusk", &script(30), Origin::Bred, &[child]);
    tree.set_favourite(kept, true);
    tree.visit(current);
    store.append(tree.take_records()).unwrap();

    let ribs = |line: &str, frames: u32| -> Vec<usize> {
        sandbox.run(&format!("animate --lineage {line} --once --frames {frames} {SMALL} -o out"));
        (0..frames)
            .map(|number| sandbox.run(&format!("ribs out/frame-0000{number}.png")).lines().count() - 1)
            .collect()
    };
    assert_eq!(ribs("current", 3), [9, 12, 30]);
    assert_eq!(ribs("favourite --generations 1", 2), [12, 20]);
    let listing = sandbox.run("animate --lineages");
    let id = &listing.lines().find(|line| line.ends_with("favourite")).unwrap()[..8];
    assert_eq!(ribs(id, 3), [9, 12, 20]);
    assert_has(&sandbox.fails("animate --lineage zebra -o out"), &["no id begins with `zebra`"]);
    assert_has(&sandbox.fails(&format!("animate --lineage {} -o out", String::from(root))), &["no ancestor"]);
}

#[test]
fn what_makes_no_film_is_refused_before_anything_is_written() {
    let sandbox = sandbox();
    sandbox.run(&format!("animate tusk.form --frames 1 {SMALL} -o kept"));
    let refusals = [
        (2, "tusk.form --frames 0 -o out", "--frames"),
        (2, "tusk.form --only 5..2 -o out", "as in 0..24"),
        (2, "tusk.form --fps nan -o a.gif", "--fps"),
        (2, "--assemble kept --size 9x9 -o a.gif", "--size"),
        (1, "tusk.form --frames 4 --only 4..7 -o out", "the film's are 0 to 3"),
        (1, "tusk.form --only 0..1 -o a.gif", "into a folder"),
        (1, "tusk.form --fps 60 -o a.gif", "0.1 to 50 frames a second"),
        (1, "tusk.form -o a.avi", ".gif, .apng, .mp4 or .webm"),
        (1, "tusk.form -o missing/a.gif", "cannot write missing/a.gif"),
        (1, "tusk.form star.form --grow -o out", "--grow takes one FILE"),
        (1, "tusk.form --max-ribs 3 -o out", "tusk.form:1:1: error"),
        (1, "kept/frame-00000.png -o kept", "is the input"),
        (1, "kept/frame-00000.png -o kept/frame-00000.png", "is the input"),
        (1, "--assemble kept -o kept/frame-00000.png", "one of the frames"),
        (1, "--assemble . -o a.gif", "holds no frames"),
    ];
    for (status, line, message) in refusals {
        assert_has(&sandbox.exits(status, &format!("animate {line}")).1, &[message]);
    }
    assert!(["out", "a.gif", "a.gif.unfinished"].iter().all(|name| !sandbox.path(name).exists()));
}

#[test]
fn ribs_are_listed_with_their_materials() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.form",
        "a := group (sphere (1), sphere (1) metal (0.25) marble (0.5, 2, colour (1, 0, 0)));",
    );
    let ribs = &sandbox.json("ribs a.form --json")["ribs"];
    assert_eq!(ribs[0].get("material"), None);
    let marbled =
        r#"{"kind":"metal","roughness":0.25,"marble":{"amount":0.5,"scale":2.0,"colour":[1.0,0.0,0.0]}}"#;
    assert_eq!(ribs[1]["material"].to_string(), marbled);
}

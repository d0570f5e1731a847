//! Pictures, films, exports and solids that are too large. Each is refused under a cap on memory.

use crate::support::{Sandbox, TUSK, assert_has};

/// Gives the message. Only Linux enforces the cap.
fn refusal(sandbox: &Sandbox, line: &str) -> String {
    #[cfg(target_os = "linux")]
    let mut command = sandbox.shell(&format!("ulimit -v 2000000; exec \"$0\" {line}"));
    #[cfg(not(target_os = "linux"))]
    let mut command = sandbox.command(line);
    // Each thread reserves memory of its own, so the machine's size must not count.
    let output = command.env("RAYON_NUM_THREADS", "2").output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(1), "{line}\n{message}");
    message
}

#[test]
fn a_refusal_names_the_file_the_cause_and_the_flag() {
    let sandbox = Sandbox::new();
    sandbox.write("tusk.form", TUSK);
    sandbox.write("many.form", "many := horn ribs (100000) sphere (1) stack (9000);");
    for (line, parts) in [
        ("render tusk.form -o a.png --size 100000x100000", ["--size", "16,384"]),
        ("render tusk.form -o a.png --tile 100000x100000", ["--tile", "16,384"]),
        ("render tusk.form -o a.png --detail 9999x9999", ["--detail", "512"]),
        ("render tusk.form -o a.png --samples 1e12", ["--samples", "4,096"]),
        ("render tusk.form -o a.png --size 16384x16384 --samples 129", ["--samples", "128 samples"]),
        ("render tusk.form -o a.png --size 4000x4000 --path vu", ["4000x4000", "GS"]),
        // A torus of 12x6 has 144 triangles.
        ("render tusk.form -o a.png --path vu --max-triangles 1295", ["1,296 triangles", "--max-triangles"]),
        ("render many.form -o a.png --detail 512x512", ["16 samples", "--max-triangles"]),
        ("compare many.form --detail 512x512", ["--detail", "--max-triangles"]),
        ("compare tusk.form --size 4000x4000", ["4000x4000", "GS"]),
        ("animate many.form -o a.gif --detail 512x512 --path vu", ["--detail", "--max-triangles"]),
        ("animate tusk.form -o a.gif --size 16384x16384", ["--size", "8192x8192"]),
        ("animate tusk.form -o a.gif --frames 1000000000000", ["--frames", "100,000"]),
        ("animate tusk.form -o a.mp4 --fps 1e9", ["--fps", "240"]),
        ("animate tusk.form -o a.mp4 --turns -1e9", ["--turns", "1000"]),
        ("export tusk.form -o a.stl --detail 9999x9999", ["--detail", "512"]),
        ("export tusk.form -o a.stl --size 1e30", ["--size", "1000000"]),
        ("export many.form -o a.obj --detail 64x64", ["MB", "--max-megabytes"]),
        ("export tusk.form -o a.stl --solid --resolution 1000000000000", ["--resolution", "2,048"]),
        ("export tusk.form -o a.stl --solid --resolution 2048", ["--resolution", "too much surface"]),
        ("export tusk.form -o a.stl --solid --size 1e9", ["--size", "10000"]),
        ("export tusk.form -o a.stl --solid --wall 1e9", ["--wall", "25"]),
        ("export tusk.form -o a.stl --solid --colours 1000", ["--colours", "256"]),
    ] {
        let file = line.split(' ').nth(1).unwrap();
        assert_has(&refusal(&sandbox, line), &[file, parts[0], parts[1]]);
    }
    assert!(
        ["png", "gif", "mp4", "stl", "obj"]
            .iter()
            .all(|ending| !sandbox.path("a").with_extension(ending).exists())
    );
    sandbox.run("render tusk.form -o a.png --path vu --size 8x8 --max-triangles 1296");
}

#[cfg(target_os = "linux")]
#[test]
fn a_solid_that_would_not_fit_in_memory_is_refused_and_does_not_abort() {
    let sandbox = Sandbox::new();
    // Its six faces have six million vertices.
    sandbox.write("cube.form", "block := cube (1);");
    let message = refusal(&sandbox, "export cube.form -o a.stl --solid --resolution 1000");
    assert_has(&message, &["cube.form", "MB of memory", "--resolution"]);
}

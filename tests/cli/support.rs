//! Running the command in a folder of its own.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use lifeform_picture::Picture;
use serde_json::Value;

pub(crate) const TUSK: &str = "tusk := horn ribs (9) torus (2, 0.5) stack (8) bend (50) grow (0.5);\n";

pub(crate) struct Sandbox {
    folder: tempfile::TempDir,
    has_adapter: bool,
}

impl Sandbox {
    pub(crate) fn new() -> Self {
        Self { folder: tempfile::tempdir().unwrap(), has_adapter: true }
    }

    pub(crate) fn without_adapter() -> Self {
        Self { has_adapter: false, ..Self::new() }
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub(crate) fn picture(&self, name: &str) -> Picture {
        Picture::from_png(&std::fs::read(self.path(name)).unwrap()).unwrap()
    }

    /// The command with no display. `line` is split at spaces.
    pub(crate) fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lifeform"));
        command.args(line.split_whitespace());
        self.confine(command)
    }

    /// A shell script, in which `$0` is the command.
    #[cfg(unix)]
    pub(crate) fn shell(&self, script: &str) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", script, env!("CARGO_BIN_EXE_lifeform")]);
        self.confine(command)
    }

    fn confine(&self, mut command: Command) -> Command {
        command.current_dir(self.folder.path());
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET");
        command.env_remove("NODEVICE_SELECT");
        command.env("LIFEFORM_DATA", self.path("data")).env("LIFEFORM_CACHE", self.path("cache"));
        if !self.has_adapter {
            // This back end is not compiled in.
            command.env("WGPU_BACKEND", "gl");
        }
        command
    }

    /// Runs a command that must exit with `status`, and gives its standard output and error.
    pub(crate) fn exits(&self, status: i32, line: &str) -> (String, String) {
        let Output { status: actual, stdout, stderr } = self.command(line).output().unwrap();
        let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(actual.code(), Some(status), "lifeform {line}\n{stderr}");
        (stdout, stderr)
    }

    pub(crate) fn run(&self, line: &str) -> String {
        self.exits(0, line).0
    }

    pub(crate) fn fails(&self, line: &str) -> String {
        self.exits(1, line).1
    }

    pub(crate) fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.run(line)).unwrap()
    }

    /// A sandbox that holds the benchmark Lobster as `lobster.form`.
    pub(crate) fn with_lobster() -> Self {
        let sandbox = Self::new();
        sandbox.write("lobster.form", include_str!("../../benches/lobster.form"));
        sandbox
    }
}

/// A file of outside test data, or `None` with a note that the test is skipped.
pub(crate) fn shared(name: &str) -> Option<PathBuf> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared").join(name);
    if !path.exists() {
        assert!(std::env::var_os("LIFEFORM_REQUIRE_SHARED").is_none(), "{} is missing", path.display());
        say_skipped(&path);
    }
    path.exists().then_some(path)
}

pub(crate) fn say_skipped(missing: &Path) {
    // Writing to the stream itself gets past the test harness's capture.
    let note = format!("SKIPPED: {} is missing\n", missing.display());
    std::io::Write::write_all(&mut std::io::stderr(), note.as_bytes()).unwrap();
}

#[track_caller]
pub(crate) fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
}

//! Programs that we did not write. `scripts/test` installs them, and then none may be missing.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use lifeform_picture::Picture;
use serde_json::Value;

use crate::support::{Sandbox, say_skipped};

const FOLDER_VARIABLE: &str = "LIFEFORM_VALIDATORS";

pub(super) struct Judges {
    folder: PathBuf,
}

impl Judges {
    /// Gives `None` with a note that the test is skipped, if any is missing.
    pub(super) fn find() -> Option<Self> {
        let required = env::var_os(FOLDER_VARIABLE).map(PathBuf::from);
        let cache = env::var_os("XDG_CACHE_HOME")
            .map(PathBuf::from)
            .or(env::home_dir().map(|home| home.join(".cache")));
        let folder = required.clone().unwrap_or(cache.unwrap_or_default().join("lifeform/validators"));
        let is_on_path = |name: &&str| {
            env::split_paths(&env::var_os("PATH").unwrap()).any(|folder| folder.join(name).is_file())
        };
        let programs =
            ["admesh", "node", "povray"].into_iter().filter(|name| !is_on_path(name)).map(PathBuf::from);
        let packages = ["node/installed", "python/installed"].map(|name| folder.join(name));
        match programs.chain(packages.into_iter().filter(|path| !path.exists())).next() {
            None => Some(Self { folder }),
            Some(missing) => {
                assert!(required.is_none(), "{} is missing", missing.display());
                say_skipped(&missing);
                None
            }
        }
    }

    /// What trimesh or lib3mf makes of each file.
    pub(super) fn measure(&self, sandbox: &Sandbox, files: &[impl AsRef<Path>]) -> Vec<Value> {
        let mut python = self.python();
        python.arg(script("measure.py")).args(files.iter().map(AsRef::as_ref));
        serde_json::from_str(&run(sandbox, &mut python)).unwrap()
    }

    /// The XML, as Python's own ZIP reader gives it.
    pub(super) fn model_in_3mf(&self, sandbox: &Sandbox, file: &str) -> String {
        run(sandbox, self.python().args(["-m", "zipfile", "-e", file, "unzipped"]));
        std::fs::read_to_string(sandbox.path("unzipped/3D/3dmodel.model")).unwrap()
    }

    /// The Khronos validator must have no error and no warning for any of them.
    pub(super) fn validate_gltf(&self, sandbox: &Sandbox, files: &[impl AsRef<Path>]) {
        let mut node = Command::new("node");
        node.env("NODE_PATH", self.folder.join("node/node_modules"));
        node.arg(script("validate_gltf.js")).args(files.iter().map(AsRef::as_ref));
        let reports: Vec<Value> = serde_json::from_str(&run(sandbox, &mut node)).unwrap();
        assert_eq!(reports.len(), files.len());
        for (report, file) in reports.iter().zip(files) {
            let issues = &report["issues"];
            assert!(
                issues["numErrors"] == 0 && issues["numWarnings"] == 0,
                "{}: {issues:#}",
                file.as_ref().display()
            );
        }
    }

    /// admesh must find nothing to repair. Gives the number of pieces that it counts.
    pub(super) fn check_stl(&self, sandbox: &Sandbox, file: &str) -> u32 {
        let report = run(sandbox, Command::new("admesh").arg(file));
        let figure = |label: &str| -> u32 {
            let (_, rest) = report.split_once(label).unwrap_or_else(|| panic!("no {label} in {report}"));
            rest.split_whitespace().nth(1).unwrap().parse().unwrap()
        };
        for repair in [
            "Total disconnected facets",
            "Degenerate facets",
            "Edges fixed",
            "Facets removed",
            "Facets added",
            "Facets reversed",
            "Backwards edges",
            "Normals fixed",
        ] {
            assert_eq!(figure(repair), 0, "{report}");
        }
        figure("Number of parts")
    }

    /// POV-Ray's picture of a scene, about which it must have no fresh warning. `options` is split at spaces.
    pub(super) fn trace(&self, sandbox: &Sandbox, file: &str, options: &str) -> Picture {
        let mut povray = Command::new("povray");
        povray.args([file, "+Otraced.png", "-D", "-V", "+GWwarnings.txt"]).args(options.split_whitespace());
        run(sandbox, &mut povray);
        let warnings = std::fs::read_to_string(sandbox.path("warnings.txt")).unwrap();
        let is_about_the_shifted_lens = |line: &str| line.contains("Camera vectors");
        assert!(
            warnings.lines().all(|line| !line.contains("Warning") || is_about_the_shifted_lens(line)),
            "{warnings}"
        );
        sandbox.picture("traced.png")
    }

    fn python(&self) -> Command {
        Command::new(self.folder.join("python/bin/python"))
    }
}

fn script(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/export/judges").join(name)
}

fn run(sandbox: &Sandbox, command: &mut Command) -> String {
    let output = command.current_dir(sandbox.path("")).output().unwrap();
    assert!(output.status.success(), "{command:?}\n{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).into()
}

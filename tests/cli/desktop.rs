//! A private X server with the real window on it.

use std::io::{BufRead, BufReader};
use std::ops::Range;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use lifeform_picture::Picture;

use crate::support::Sandbox;

/// Only a test that is failing waits this long.
const PATIENCE: Duration = Duration::from_secs(90);

/// A child process that is killed when it is dropped.
struct Owned(Child);

impl Drop for Owned {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

pub(crate) struct Desktop {
    program: Owned,
    window: String,
    display: String,
    server: Owned,
}

impl Desktop {
    /// Starts a server, and the program on it. Off Linux it says that the test is skipped.
    pub(crate) fn open(program: Command) -> Option<Self> {
        if !cfg!(target_os = "linux") {
            eprintln!("SKIPPED: window tests need Xvfb");
            return None;
        }
        let arguments = ["-displayfd", "1", "-screen", "0", "1280x800x24", "-nolisten", "tcp", "-noreset"];
        let server =
            Command::new("Xvfb").args(arguments).stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
        let mut server = Owned(server.expect("Xvfb is not installed; scripts/test installs it"));
        let mut number = String::new();
        BufReader::new(server.0.stdout.take().unwrap()).read_line(&mut number).unwrap();
        let display = format!(":{}", number.trim());
        // The pointer starts in the middle of the screen, where it would select a child.
        Command::new("xdotool").args(["mousemove", "640", "795"]).env("DISPLAY", &display).status().ok();
        let program = start(program, &display);
        let mut desktop = Self { program, window: String::new(), display, server };
        desktop.find_window();
        Some(desktop)
    }

    /// Kills the program, which gets no chance to tidy up, and starts another.
    pub(crate) fn kill_and_start(&mut self, program: Command) {
        self.program.0.kill().unwrap();
        self.program.0.wait().unwrap();
        while !self.tool("xdotool", &["search", "--name", "Lifeform$"]).is_empty() {
            std::thread::yield_now();
        }
        self.program = start(program, &self.display);
        self.find_window();
    }

    /// Presses Ctrl+Q, and waits for the program to end well.
    pub(crate) fn quit(mut self) {
        self.xdotool("key ctrl+q");
        assert!(self.wait_for_end().success());
    }

    /// Stops the X server, and waits for the program to end.
    pub(crate) fn lose_server(mut self) -> ExitStatus {
        self.server.0.kill().unwrap();
        self.wait_for_end()
    }

    pub(crate) fn wait_for_end(&mut self) -> ExitStatus {
        let started = Instant::now();
        loop {
            if let Some(status) = self.program.0.try_wait().unwrap() {
                return status;
            }
            assert!(started.elapsed() < PATIENCE, "the program did not end");
            std::thread::sleep(Duration::from_millis(20));
        }
    }

    fn find_window(&mut self) {
        self.window = self.wait("the window", |desktop| {
            let found = desktop.tool("xdotool", &["search", "--onlyvisible", "--name", " - Lifeform$"]);
            String::from_utf8(found).unwrap().lines().next().map(str::to_owned)
        });
        // With no window manager, keys are lost until the window is given the focus.
        self.on_window("windowfocus --sync");
    }

    pub(crate) fn xdotool(&self, line: &str) {
        self.tool("xdotool", &line.split(' ').collect::<Vec<_>>());
    }

    /// Runs an xdotool command that ends with a window.
    pub(crate) fn on_window(&self, line: &str) {
        self.xdotool(&format!("{line} {}", self.window));
    }

    pub(crate) fn title(&self) -> String {
        String::from_utf8_lossy(&self.tool("xdotool", &["getwindowname", &self.window])).into()
    }

    pub(crate) fn wait_for_title(&mut self, part: &str) {
        self.wait(&format!("{part:?} in the title"), |desktop| desktop.title().contains(part).then_some(()));
    }

    /// Waits for a screenshot that passes the test and has stopped changing.
    pub(crate) fn wait_for_screen(&mut self, what: &str, passes: impl Fn(&Picture) -> bool) -> Picture {
        let mut last = None;
        self.wait(what, |desktop| {
            let screen = desktop.screenshot();
            last.replace(screen.clone()).filter(|earlier| *earlier == screen && passes(&screen))
        })
    }

    pub(crate) fn screenshot(&self) -> Picture {
        Picture::from_png(&self.tool("import", &["-silent", "-window", "root", "-quality", "10", "png24:-"]))
            .unwrap()
    }

    pub(crate) fn wait<T>(&mut self, what: &str, mut look: impl FnMut(&Self) -> Option<T>) -> T {
        let started = Instant::now();
        loop {
            assert_eq!(self.program.0.try_wait().unwrap(), None, "the program ended before {what}");
            if let Some(found) = look(self) {
                return found;
            }
            if started.elapsed() > PATIENCE {
                let path = format!("{}/window-{}.png", env!("CARGO_TARGET_TMPDIR"), &self.display[1..]);
                std::fs::write(&path, self.screenshot().to_png().unwrap()).unwrap();
                panic!("gave up waiting for {what}; the screen is in {path}");
            }
            std::thread::sleep(Duration::from_millis(150));
        }
    }

    fn tool(&self, name: &str, arguments: &[&str]) -> Vec<u8> {
        let output = Command::new(name).args(arguments).env("DISPLAY", &self.display).output();
        output.unwrap_or_else(|_| panic!("{name} is not installed; scripts/test installs it")).stdout
    }
}

/// The program, with no file dialog to be found. It then saves files in `data/saved`.
pub(crate) fn without_dialogs(sandbox: &Sandbox, line: &str) -> Command {
    let mut program = sandbox.command(line);
    program.env("DBUS_SESSION_BUS_ADDRESS", format!("unix:path={}", sandbox.path("no-bus").display()));
    program.env("PATH", sandbox.path("no-programs"));
    program
}

fn start(mut program: Command, display: &str) -> Owned {
    Owned(program.env("DISPLAY", display).env("WINIT_X11_SCALE_FACTOR", "1").spawn().unwrap())
}

/// The pixels of a rectangle.
pub(crate) fn region(
    picture: &Picture,
    columns: Range<usize>,
    rows: Range<usize>,
) -> impl Iterator<Item = [u8; 4]> {
    let lines = picture.pixels().chunks(picture.size().width() as usize);
    lines.take(rows.end).skip(rows.start).flat_map(move |line| line[columns.clone()].iter().copied())
}

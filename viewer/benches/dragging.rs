//! How soon the real window answers the mouse and the keys, on the Lobster and on a million ribs.
//!
//! It runs on an X server of its own, and needs `Xvfb` and `xdotool`.
//! `cargo bench -p lifeform -p lifeform-viewer --bench dragging`

use std::error::Error;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use lifeform_genomes::Script;
use lifeform_viewer::{Arrival, Options, Pace};

type Outcome<T> = Result<T, Box<dyn Error + Send + Sync>>;

/// Each script, and the name of its last part.
const FORMS: [(&str, &str); 2] = [
    ("lobster", include_str!("../../benches/lobster.form")),
    ("spiral", include_str!("../../benches/million.form")),
];
const PATIENCE: Duration = Duration::from_secs(60);
const DRAG_STEPS: usize = 150;

fn main() -> Outcome<()> {
    // A process can open only one window, so each form has its own.
    if let Some((name, text)) = FORMS.iter().find(|(name, _)| std::env::args().any(|word| word == *name)) {
        // The last number is the one that will be typed at.
        return open(Script::new(*name, format!("{text}whole := {name} stretch (1, 1, 1.0);\n")));
    }
    let arguments = ["-displayfd", "1", "-screen", "0", "1280x800x24", "-nolisten", "tcp", "-noreset"];
    let server = Command::new("Xvfb").args(arguments).stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
    let mut server = server.map_err(|error| format!("cannot run Xvfb: {error}"))?;
    let number = server.stdout.take().and_then(|output| BufReader::new(output).lines().next()?.ok());
    let [lobster, million] = FORMS.map(|(name, _)| -> Outcome<String> {
        let display = format!(":{}", number.as_ref().ok_or("Xvfb did not start")?);
        let mut program = Command::new(std::env::current_exe()?);
        let output = program.arg(name).env("DISPLAY", display).env_remove("WAYLAND_DISPLAY").output()?;
        match output.status.success() {
            true => Ok(String::from_utf8(output.stdout)?),
            false => Err(String::from_utf8_lossy(&output.stderr).into()),
        }
    });
    server.kill().and_then(|()| server.wait())?;
    println!("| | The Lobster | A million ribs | Ratio |\n|---|--:|--:|--:|");
    let rows = |text: &str| -> Outcome<Vec<(String, f64)>> {
        let rows = text.lines().filter_map(|line| line.split_once('\t'));
        rows.map(|(name, value)| Ok((name.into(), value.parse()?))).collect()
    };
    for ((name, lobster), (_, million)) in rows(&lobster?)?.into_iter().zip(rows(&million?)?) {
        println!("| {name} | {lobster:.1} | {million:.1} | {:.1} |", million / lobster);
    }
    Ok(())
}

fn open(script: Script) -> Outcome<()> {
    let (sender, frames) = mpsc::channel();
    let mut options = Options::default();
    options.pace = Some(sender);
    // The pointer must not select a child.
    xdotool("mousemove 640 795")?;
    let user = std::thread::spawn(move || {
        User { frames, frame_times: Vec::new() }.work().unwrap_or_else(|error| {
            eprintln!("{error}");
            std::process::exit(1)
        })
    });
    lifeform_viewer::run(Some(script), options)?;
    report("Closing, ms", milliseconds(user.join().map_err(|_| "the user's thread failed")?.elapsed()));
    Ok(())
}

struct User {
    frames: Receiver<Pace>,
    frame_times: Vec<f64>,
}

impl User {
    /// Gives the moment of asking the window to close.
    fn work(mut self) -> Outcome<Instant> {
        let sketch = |it: &Arrival| !it.is_refinement && !it.is_child;
        let (refinement, child) = (|it: &Arrival| it.is_refinement, |it: &Arrival| it.is_child);
        let started = Instant::now();
        self.wait("Opening, to the parent, ms", started, sketch)?;
        self.wait("Opening, to the children, ms", started, child)?;
        xdotool("search --onlyvisible --name Lifeform$ windowfocus --sync key p")?;
        self.frame_times.clear();
        self.answer("Breeding, to the children, ms", "key n", child)?;
        self.answer("Enlarging, ms", "key z", sketch)?;
        self.wait("Resting, to the first full picture, ms", Instant::now(), refinement)?;
        self.answer("Zooming, ms", "mousemove 500 400 click 4", sketch)?;
        self.drag("wgpu")?;
        self.wait("Resting after the drag, to a full picture, ms", Instant::now(), refinement)?;
        self.answer("Switching to the PS2, ms", "key space", sketch)?;
        self.drag("the PS2")?;
        xdotool("key space space sleep 1")?;
        self.answer("Switching back, ms", "key space", sketch)?;
        xdotool("key e sleep 1 key ctrl+End Left Left Left sleep 0.5")?;
        self.answer("Typing a digit that changes the form, ms", "key 1", sketch)?;
        self.frame_times.sort_by(f64::total_cmp);
        report("The interface's median frame, ms", self.frame_times[self.frame_times.len() / 2]);
        report("Its longest frame, ms", self.frame_times[self.frame_times.len() - 1]);
        let closed = Instant::now();
        xdotool("key ctrl+q").map(|()| closed)
    }

    fn answer(&mut self, name: &str, input: &str, is_wanted: impl Fn(&Arrival) -> bool) -> Outcome<()> {
        let sent = Instant::now();
        xdotool(input)?;
        self.wait(name, sent, is_wanted)
    }

    fn wait(&mut self, name: &str, since: Instant, is_wanted: impl Fn(&Arrival) -> bool) -> Outcome<()> {
        loop {
            let frame = self.frames.recv_timeout(PATIENCE).map_err(|_| format!("no picture for: {name}"))?;
            self.frame_times.push(milliseconds(frame.shown - frame.began));
            if frame.arrivals.iter().any(|it| it.asked >= since && is_wanted(it)) {
                report(name, milliseconds(frame.shown - since));
                return Ok(());
            }
        }
    }

    fn drag(&mut self, path: &str) -> Outcome<()> {
        let began = Instant::now();
        let steps = " mousemove_relative 2 0 sleep 0.016".repeat(DRAG_STEPS);
        xdotool(&format!("mousemove 300 400 mousedown 1{steps} mouseup 1"))?;
        let (seconds, mut ages) = (began.elapsed().as_secs_f64(), Vec::new());
        for frame in self.frames.try_iter() {
            self.frame_times.push(milliseconds(frame.shown - frame.began));
            let fresh = frame.arrivals.iter().filter(|it| it.asked >= began);
            ages.extend(fresh.map(|it| milliseconds(frame.shown - it.asked)));
        }
        report(&format!("Dragging on {path}, pictures a second"), ages.len() as f64 / seconds);
        report("Their mean age when shown, ms", ages.iter().sum::<f64>() / ages.len() as f64);
        Ok(())
    }
}

fn xdotool(line: &str) -> Outcome<()> {
    let status = Command::new("xdotool").args(line.split(' ')).status();
    let status = status.map_err(|error| format!("cannot run xdotool: {error}"))?;
    status.success().then_some(()).ok_or_else(|| format!("xdotool {line} failed").into())
}

fn report(name: &str, value: f64) {
    println!("{name}\t{value}");
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1e3
}

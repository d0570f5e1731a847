//! Times a form's solid beside OpenSCAD uniting the same ribs.
//!
//! `cargo bench -p lifeform-solids [-- FILE.form [SECONDS]]`. The form is the benchmark Lobster unless
//! one is named, and OpenSCAD is stopped after 600 seconds unless told otherwise.

use std::error::Error;
use std::fmt::Write;
use std::ops::ControlFlow;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use lifeform_genomes::Script;
use lifeform_horn::{Detail, Form, GrowOptions, Mesh, Primitive, grow};
use lifeform_solids::{SolidOptions, unite};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let mut arguments = env::args().skip(1).filter(|argument| !argument.starts_with("--"));
    // Cargo runs a benchmark in its crate's folder, but paths are typed at the top of the checkout.
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let path = path.join(arguments.next().unwrap_or("benches/lobster.form".into()));
    let patience = Duration::from_secs(arguments.next().map_or(Ok(600), |seconds| seconds.parse())?);
    let form = grow(&Script::open(&path)?.parse()?, &GrowOptions::default())?;

    let clock = Clock::start();
    let solid = unite(&form, &SolidOptions::default(), |_| ControlFlow::Continue(()))?;
    let ours = clock.read();
    println!("{} ribs, {} triangles\n{}\n", form.ribs().len(), solid.triangles().len(), solid.report());
    println!("Lifeform: {}", ours.text());

    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("ribs.scad"), scad(&form)?)?;
    let version = Command::new("openscad").arg("--version").output();
    let version = version.map_err(|cause| format!("cannot run openscad: {cause}"))?;
    let version = String::from_utf8([version.stdout, version.stderr].concat())?;
    let clock = Clock::start();
    let has_finished = run_openscad(folder.path(), patience)?;
    let theirs = clock.read();
    let (ending, bound) = if has_finished { ("finished", "") } else { ("STOPPED, unfinished", "at least ") };
    println!("{}: {}; {ending}", version.trim(), theirs.text());
    println!("Lifeform is {bound}{:.1} times as fast by the clock", theirs.wall / ours.wall);
    if let Some((ours, theirs)) = ours.cpu.zip(theirs.cpu) {
        println!("and {bound}{:.1} times as fast in CPU time", theirs / ours.max(0.01));
    }
    Ok(())
}

/// Says whether it finished in time.
fn run_openscad(folder: &Path, patience: Duration) -> Result<bool> {
    let log = folder.join("log");
    let mut child = Command::new("openscad")
        .args(["-o", "ribs.stl", "ribs.scad"])
        .current_dir(folder)
        .stdout(Stdio::null())
        .stderr(fs::File::create(&log)?)
        .spawn()?;
    let start = Instant::now();
    while start.elapsed() < patience {
        match child.try_wait()? {
            Some(status) if status.success() => return Ok(true),
            Some(status) => {
                return Err(format!("openscad failed ({status}): {}", fs::read_to_string(log)?).into());
            }
            None => thread::sleep(Duration::from_millis(10)),
        }
    }
    child.kill()?;
    child.wait()?;
    Ok(false)
}

/// OpenSCAD's own primitives, cut as coarsely as Lifeform's default detail, which favours it.
fn scad(form: &Form) -> Result<String> {
    let (around, across) = (Detail::default().around(), Detail::default().across());
    let mut text = format!("$fn = {around};\n");
    for (index, primitive) in form.primitives().iter().enumerate() {
        let body = match *primitive {
            Primitive::Sphere { radius } => format!("sphere({radius});"),
            Primitive::Cube { width, height, depth } => format!("cube([{width}, {height}, {depth}], true);"),
            Primitive::Cylinder { radius, height } => {
                format!("rotate([-90, 0, 0]) cylinder({height}, {radius}, {radius}, true);")
            }
            Primitive::Cone { radius, height } => {
                format!("rotate([-90, 0, 0]) cylinder({height}, {radius}, 0, true);")
            }
            Primitive::Capsule { radius, height } => {
                format!("hull() for (end = [-1, 1]) translate([0, end * {height} / 2, 0]) sphere({radius});")
            }
            // A spindle torus's outline must be cut off at the axis.
            Primitive::Torus { ring, tube } => format!(
                "rotate([-90, 0, 0]) rotate_extrude() intersection() {{ translate([{ring}, 0]) \
                 circle({tube}, $fn = {across}); translate([0, -{tube}]) square(2 * ({ring} + {tube})); }}"
            ),
            _ => polyhedron(&Mesh::new(primitive, Detail::default())),
        };
        writeln!(text, "module primitive{index}() {{ {body} }}")?;
    }
    text += "union() {\n";
    for rib in form.ribs() {
        let columns = rib.matrix.to_cols_array_2d();
        let rows = [0, 1, 2].map(|row| columns.map(|column| column[row]));
        writeln!(text, "  multmatrix({rows:?}) primitive{}();", rib.primitive)?;
    }
    Ok(text + "}\n")
}

fn polyhedron(mesh: &Mesh) -> String {
    let points: Vec<[f32; 3]> = mesh.vertices().iter().map(|vertex| vertex.position.into()).collect();
    let clockwise: Vec<[u32; 3]> = mesh.triangles().map(|[a, b, c]| [a, c, b]).collect();
    format!("polyhedron({points:?}, {clockwise:?});")
}

struct Clock(Instant, Option<f64>);

/// In seconds.
struct Reading {
    wall: f64,
    cpu: Option<f64>,
}

impl Clock {
    fn start() -> Self {
        Self(Instant::now(), cpu_seconds())
    }

    fn read(&self) -> Reading {
        Reading {
            wall: self.0.elapsed().as_secs_f64(),
            cpu: cpu_seconds().zip(self.1).map(|(now, then)| now - then),
        }
    }
}

impl Reading {
    fn text(&self) -> String {
        let cpu = self.cpu.map(|cpu| format!(", {cpu:.2} s of CPU")).unwrap_or_default();
        format!("{:.2} s{cpu}", self.wall)
    }
}

/// The time that this process and its ended children have used, where Linux can tell.
fn cpu_seconds() -> Option<f64> {
    const TICKS_IN_A_SECOND: f64 = 100.0;
    let status = fs::read_to_string("/proc/self/stat").ok()?;
    let times = status.rsplit_once(')')?.1.split_whitespace().skip(11).take(4);
    times.map(|ticks| Some(ticks.parse::<f64>().ok()? / TICKS_IN_A_SECOND)).sum()
}

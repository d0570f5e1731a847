//! What the inspector shows, the commands that change it, and which pictures it wants next.

mod jobs;

use std::sync::Arc;
use std::time::Duration;

use lifeform_horn::{Camera, Census, Detail, Framing, Scene};
use lifeform_methods::Look;
use lifeform_packets::{Dataflow, DrawOptions, Program};
use lifeform_picture::{Agreement, Picture, Size};

use super::rough::Rough;
use super::{Mode, Path};
use jobs::Lane;
pub(crate) use jobs::{Job, Shot, Weight};

/// A form that would have more triangles starts at a lower detail.
const MOST_TRIANGLES: u64 = 10_000_000;

pub(crate) struct Inspector {
    mode: Mode,
    /// The last script that grew.
    scene: Option<Scene>,
    census: Census,
    /// What is drawn first, if the form is heavy.
    rough: Option<Rough>,
    /// The detail that was asked for, which a heavy form may not get.
    best_detail: Detail,
    /// Whether the wgpu picture may be finer than the detail that the figures are for.
    is_smoothed: bool,
    has_wgpu: bool,
    home: Camera,
    console: DrawOptions,
    canvas: Size,
    /// Counts changes that make pictures out of date.
    revision: u64,
    lanes: [Lane; 2],
    comparison: Option<Comparison>,
}

pub(crate) enum Command {
    Load(Scene),
    SetMode(Mode),
    NextMode,
    /// Degrees of yaw and pitch.
    Orbit([f64; 2]),
    /// Drags the picture right and down, in picture heights.
    Pan([f64; 2]),
    Zoom(f64),
    ResetCamera,
    SetDetail(Detail),
    SetSmoothed(bool),
    SetLook(Arc<Look>),
    SetProgram(Program),
    NextProgram,
    SetDataflow(Dataflow),
    NextDataflow,
    ResizeCanvas(Size),
    /// wgpu has been found to have no adapter.
    LoseWgpu,
    Drawn(Shot, Result<Drawn, String>),
}

pub(crate) struct Drawn {
    pub(crate) picture: Arc<Picture>,
    /// What drew it.
    pub(crate) by: String,
    /// The frame's time on the adapter, or on the modelled console.
    pub(crate) time: Duration,
    /// The time that this computer took.
    pub(crate) host_time: Duration,
    pub(crate) cycles_per_vertex: Option<f64>,
    /// How VU1 was run, on the PS2 path.
    pub(crate) engine: Option<String>,
}

pub(crate) struct Comparison {
    pub(crate) difference: Arc<Picture>,
    pub(crate) agreement: Agreement,
}

impl Inspector {
    pub(crate) fn new(console: DrawOptions) -> Self {
        Self {
            mode: Mode::Wgpu,
            scene: None,
            census: Census::default(),
            rough: None,
            best_detail: console.detail,
            is_smoothed: console.detail == Detail::default(),
            has_wgpu: true,
            home: Camera::default(),
            canvas: console.size,
            console,
            revision: 0,
            lanes: Default::default(),
            comparison: None,
        }
    }

    pub(crate) fn apply(&mut self, command: Command) {
        match command {
            Command::Load(scene) => self.load(scene),
            Command::SetMode(mode) => self.mode = mode,
            Command::NextMode => self.mode = Mode::ALL[(self.mode as usize + 1) % Mode::ALL.len()],
            Command::Orbit([yaw, pitch]) => self.move_camera(|camera| {
                camera.yaw = (camera.yaw + yaw).rem_euclid(360.0);
                camera.pitch = (camera.pitch + pitch).clamp(-90.0, 90.0);
            }),
            Command::Pan(drag) => self.move_camera(|camera| {
                camera.pan = [0, 1].map(|axis| camera.pan[axis] - drag[axis] / camera.zoom);
            }),
            Command::Zoom(factor) => self.move_camera(|camera| {
                camera.zoom = (camera.zoom * factor).clamp(*Camera::ZOOMS.start(), *Camera::ZOOMS.end());
            }),
            Command::ResetCamera => {
                let home = self.home;
                self.move_camera(|camera| *camera = home);
            }
            Command::SetDetail(detail) => {
                (self.console.detail, self.best_detail, self.is_smoothed) = (detail, detail, false);
                self.recount();
            }
            Command::SetSmoothed(is_smoothed) => self.is_smoothed = is_smoothed,
            Command::SetLook(look) => self.change_console(|console| console.look = Look::clone(&look)),
            Command::SetProgram(program) => self.change_console(|console| console.program = program),
            Command::NextProgram => {
                self.apply(Command::SetProgram(after(self.console.program, Program::ALL)))
            }
            Command::SetDataflow(dataflow) => self.change_console(|console| console.dataflow = dataflow),
            Command::NextDataflow => {
                self.apply(Command::SetDataflow(after(self.console.dataflow, Dataflow::ALL)))
            }
            Command::ResizeCanvas(size) => self.canvas = size,
            Command::LoseWgpu => {
                self.has_wgpu = false;
                self.mode = if self.mode == Mode::Wgpu { Mode::Console } else { self.mode };
            }
            Command::Drawn(shot, outcome) => self.receive(shot, outcome),
        }
    }

    pub(crate) fn mode(&self) -> Mode {
        self.mode
    }

    pub(crate) fn scene(&self) -> Option<&Scene> {
        self.scene.as_ref()
    }

    /// Lights that cast shadows stay as the first view has them, so that the shadows stay still.
    pub(crate) fn scene_as_painted(&self) -> Option<Scene> {
        let mut scene = self.scene.clone()?;
        scene.lights.held_at = self.shades_pixels().then_some([self.home.yaw, self.home.pitch]);
        Some(scene)
    }

    /// Whether a painted picture takes the place of the wgpu path's timed one.
    pub(crate) fn is_painted(&self) -> bool {
        self.mode == Mode::Wgpu && self.has_wgpu && (self.is_smoothed || self.shades_pixels())
    }

    pub(crate) fn has_wgpu(&self) -> bool {
        self.has_wgpu
    }

    pub(crate) fn shades_pixels(&self) -> bool {
        self.console.look.method().shades_pixels()
    }

    /// Whether a wgpu frame is being timed, which other work would slow.
    pub(crate) fn is_timing(&self) -> bool {
        let lane = &self.lanes[Path::Wgpu as usize];
        lane.is_busy || lane.heavy.is_some()
    }

    pub(crate) fn console(&self) -> &DrawOptions {
        &self.console
    }

    pub(crate) fn census(&self) -> Census {
        self.census
    }

    pub(crate) fn detail(&self) -> Detail {
        self.console.detail
    }

    pub(crate) fn canvas(&self) -> Size {
        self.canvas
    }

    pub(crate) fn is_smoothed(&self) -> bool {
        self.is_smoothed
    }

    /// Whether a picture on show is being drawn.
    pub(crate) fn is_drawing(&self) -> bool {
        self.mode.paths().iter().any(|&path| self.lanes[path as usize].is_busy)
    }

    /// The path's latest picture, or the reason it has none.
    pub(crate) fn drawn(&self, path: Path) -> Option<Result<&Drawn, &str>> {
        let (_, outcome) = self.lanes[path as usize].last.as_ref()?;
        Some(outcome.as_ref().map_err(String::as_str))
    }

    /// What the path's latest picture left out, if anything.
    pub(crate) fn roughness(&self, path: Path) -> Option<Rough> {
        match self.lanes[path as usize].last {
            Some((Shot { weight: Weight::Rough(rough), .. }, _)) => Some(rough),
            _ => None,
        }
    }

    pub(crate) fn comparison(&self) -> Option<&Comparison> {
        self.comparison.as_ref()
    }

    fn load(&mut self, mut scene: Scene) {
        scene.camera.framing = Framing::Steady;
        // A reload keeps the user's view, unless it brings a different camera of its own.
        let earlier_home = std::mem::replace(&mut self.home, scene.camera);
        if let Some(earlier) = self.scene.as_ref().filter(|_| earlier_home == self.home) {
            scene.camera = earlier.camera;
        }
        self.console.detail = Detail::within(&scene.form, self.best_detail, MOST_TRIANGLES);
        self.scene = Some(scene);
        self.recount();
    }

    fn recount(&mut self) {
        self.census =
            self.scene.as_ref().map(|scene| scene.form.census(self.console.detail)).unwrap_or_default();
        self.rough = self.scene.as_ref().and_then(|scene| Rough::of(&scene.form, self.console.detail));
        self.revision += 1;
    }

    fn change_console(&mut self, change: impl FnOnce(&mut DrawOptions)) {
        change(&mut self.console);
        self.revision += 1;
    }

    fn move_camera(&mut self, change: impl FnOnce(&mut Camera)) {
        if let Some(scene) = &mut self.scene {
            change(&mut scene.camera);
            self.revision += 1;
        }
    }
}

/// The choice that follows `current`, and after the last the first.
fn after<T: Copy + PartialEq>(current: T, all: &[T]) -> T {
    all.iter().copied().skip_while(|&choice| choice != current).nth(1).unwrap_or(all[0])
}

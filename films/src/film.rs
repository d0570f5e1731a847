//! What each frame shows.

use std::sync::Arc;

use glam::DVec3;
use lifeform_formbuild::Genome;
use lifeform_horn::{Ball, Form, Framing, GrowOptions, Growth, Scene, Staging, Window, restage};

use crate::FilmError;
use crate::journey::Journey;
use crate::stamp::digest;

/// What happens to the form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Motion {
    /// Nothing but turning.
    Turntable,
    /// It grows from its root, and is whole in the last frame.
    Growth,
    /// It becomes each genome in turn, and then the first again.
    Morph,
    /// It becomes each genome in turn, and is the last in the last frame.
    MorphOnce,
}

/// What a film is of, apart from its genomes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FilmOptions {
    /// What happens to the form.
    pub motion: Motion,
    /// How many frames, from 1 to [`Film::MOST_FRAMES`].
    pub frames: u32,
    /// How often the camera goes round. The default is once for a turntable, and otherwise not at all.
    pub turns: f64,
    /// Whether growth or a morph goes back the way it came in the second half, which closes the loop.
    pub bounces: bool,
    /// Takes the place of the scripts' own cameras and backgrounds.
    pub staging: Staging,
    /// The limits on each form.
    pub grow: GrowOptions,
}

/// A film that is yet to be drawn. One lens, one bounding ball and one floor serve all its frames.
pub struct Film {
    options: FilmOptions,
    subject: Subject,
    /// `None` where the subject's own bounds and floor never change.
    ground: Option<(Ball, f64)>,
    framing: Framing,
    digest: u64,
}

/// One moment of a [`Film`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Frame {
    /// What to draw.
    pub scene: Scene,
    /// The genome that it shows, standing alone. There is none on the way between unlike genomes.
    pub genome: Option<Arc<Genome>>,
}

enum Subject {
    Whole(Frame),
    Growing(Frame, Box<Growth>),
    Changing(Journey),
}

/// The framing is measured on this many frames, and on more for a long morph.
const SAMPLES: usize = 96;
const SAMPLES_PER_GENOME: usize = 8;
const MOST_TURNS: f64 = 1000.0;

impl FilmOptions {
    /// The defaults for a film of this kind and length.
    pub fn new(motion: Motion, frames: u32) -> Self {
        let turns = f64::from(motion == Motion::Turntable);
        Self {
            motion,
            frames,
            turns,
            bounces: false,
            staging: Staging::default(),
            grow: GrowOptions::default(),
        }
    }

    fn check(&self, genomes: usize) -> Result<(), FilmError> {
        let is_morph = matches!(self.motion, Motion::Morph | Motion::MorphOnce);
        let fault = if !(1..=Film::MOST_FRAMES).contains(&self.frames) {
            format!("a film has from 1 to {} frames, not {}", Film::MOST_FRAMES, self.frames)
        } else if !(-MOST_TURNS..=MOST_TURNS).contains(&self.turns) {
            format!("a film turns at most {MOST_TURNS} times either way, not {}", self.turns)
        } else if is_morph && genomes < 2 {
            format!("a morph needs two or more genomes, not {genomes}")
        } else if !is_morph && genomes != 1 {
            format!("a turntable or a growth shows one genome, not {genomes}")
        } else {
            return Ok(());
        };
        Err(FilmError::Options(fault))
    }
}

impl Film {
    /// Frames are numbered with five digits.
    pub const MOST_FRAMES: u32 = 100_000;

    /// Grows the genomes, and finds the framing that holds every frame.
    ///
    /// # Errors
    ///
    /// If the options do not suit the number of genomes, or a genome cannot be grown.
    pub fn new(genomes: &[Genome], options: &FilmOptions) -> Result<Self, FilmError> {
        options.check(genomes.len())?;
        let grows = options.motion == Motion::Growth;
        let growth = grows.then(|| Growth::new(&genomes[0], &options.grow)).transpose()?;
        let grown = growth.as_ref().map(|growth| growth.whole().clone()).unwrap_or_default();
        let mut grow = options.grow.clone();
        grow.is_for_morphing = genomes.len() > 1;
        let still = |genome: &Genome| -> Result<_, FilmError> {
            let mut scene = restage(genome, &grow, &grown)?;
            options.staging.apply(&mut scene);
            Ok((scene, Arc::new(genome.stand_alone()?)))
        };
        let stills = genomes.iter().map(still).collect::<Result<Vec<_>, _>>()?;
        let FilmOptions { motion, frames, turns, bounces, staging, .. } = options;
        let settings =
            format!("{} {motion:?} {frames} {turns} {bounces} {staging:?}", env!("CARGO_PKG_VERSION"));
        let digest = digest(stills.iter().map(|(_, genome)| genome.text()).chain([settings.as_str()]));

        let first = Frame { scene: stills[0].0.clone(), genome: Some(stills[0].1.clone()) };
        let subject = match growth {
            Some(growth) => Subject::Growing(first, growth.into()),
            None if *motion == Motion::Turntable => Subject::Whole(first),
            None => {
                Subject::Changing(Journey::new(stills, *motion == Motion::Morph && !bounces, &options.grow))
            }
        };
        let mut film =
            Self { options: options.clone(), subject, ground: None, framing: Framing::Steady, digest };
        let samples = film.samples(SAMPLES.max(SAMPLES_PER_GENOME * genomes.len()));
        film.ground = film.find_ground(&samples)?;
        film.framing = film.find_window(&samples)?.map_or(Framing::Steady, Framing::Held);
        Ok(film)
    }

    /// How many frames it has.
    pub fn frames(&self) -> u32 {
        self.options.frames
    }

    /// The frame with this number, counted from 0. After the last comes the first again.
    ///
    /// # Errors
    ///
    /// If an in-between cannot be grown.
    pub fn frame(&self, number: u32) -> Result<Frame, FilmError> {
        let number = number % self.frames();
        let mut frame = match &self.subject {
            Subject::Whole(whole) => whole.clone(),
            Subject::Growing(whole, growth) => {
                let mut frame = whole.clone();
                frame.scene.form = growth.at(self.progress(number)).into();
                frame
            }
            Subject::Changing(journey) => journey.at(self.progress(number))?,
        };
        if let Some((bounds, floor)) = self.ground {
            frame.scene.form = Arc::unwrap_or_clone(frame.scene.form).held(bounds, floor).into();
        }
        self.aim(&mut frame.scene, number);
        Ok(frame)
    }

    /// Differs between films that differ.
    pub(crate) fn digest(&self) -> u64 {
        self.digest
    }

    /// How far the growth or the morph has got, from 0 to 1.
    fn progress(&self, number: u32) -> f64 {
        let (number, frames) = (f64::from(number), f64::from(self.frames()));
        match self.options.motion {
            _ if self.options.bounces => number.min(frames - number) / (frames / 2.0).floor().max(1.0),
            Motion::Growth => (number + 1.0) / frames,
            Motion::MorphOnce => number / (frames - 1.0).max(1.0),
            _ => number / frames,
        }
    }

    fn aim(&self, scene: &mut Scene, number: u32) {
        scene.camera.yaw += 360.0 * self.options.turns * f64::from(number) / f64::from(self.frames());
        scene.camera.framing = self.framing;
    }

    /// Steps of the golden ratio cannot fall in with the turns or the genomes, as even steps could.
    fn samples(&self, most: usize) -> Vec<u32> {
        const GOLDEN_STEP: f64 = 0.618_033_988_749_895;
        let frames = self.frames();
        if frames as usize <= most {
            return (0..frames).collect();
        }
        let spread = (0..most).map(|step| ((step as f64 * GOLDEN_STEP).fract() * f64::from(frames)) as u32);
        spread.chain([frames - 1]).collect()
    }

    fn find_ground(&self, samples: &[u32]) -> Result<Option<(Ball, f64)>, FilmError> {
        let Subject::Changing(journey) = &self.subject else { return Ok(None) };
        let (mut radius, mut floor) = (1.0_f64, 0.0_f64);
        let mut hold = |form: &Form| {
            let balls = form.ribs().iter().map(|rib| form.rib_bounds(rib));
            radius = balls.map(|ball| ball.centre.length() + ball.radius).fold(radius, f64::max);
            floor = floor.min(form.floor());
        };
        journey.stops().for_each(|scene| hold(&scene.form));
        for &number in samples {
            hold(&journey.at(self.progress(number))?.scene.form);
        }
        Ok(Some((Ball { centre: DVec3::ZERO, radius }, floor)))
    }

    fn find_window(&self, samples: &[u32]) -> Result<Option<Window>, FilmError> {
        let window = |&number: &u32| -> Result<_, FilmError> {
            let scene = match &self.subject {
                // A growing form stays within the hull of the whole one.
                Subject::Growing(whole, _) => {
                    let mut scene = whole.scene.clone();
                    self.aim(&mut scene, number);
                    scene
                }
                _ => self.frame(number)?.scene,
            };
            Ok(scene.camera.window(&scene.form))
        };
        let windows = samples.iter().map(window).collect::<Result<Vec<_>, _>>()?;
        Ok(windows.into_iter().reduce(Window::union))
    }
}

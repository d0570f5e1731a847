//! A form at each moment of its growth from the root.

use std::sync::Arc;

use glam::{DVec3, FloatExt as _};
use lifeform_formbuild::{Diagnostics, Genome};

use super::skeleton::{Joint, Skeleton};
use super::{GrowOptions, Origin, grow_graph};
use crate::buffer::Buffer;
use crate::{Form, Rib};

/// How long a rib takes to swell. The unit of time is what growth takes to travel the longest path.
const SWELLING: f64 = 0.3;
/// How long a form waits for the rib that it branches from.
const DELAY: f64 = 0.07;
/// A rib is left out while it is less than this share of its size.
const SPECK: f64 = 1e-3;
/// The pace is worked out for this many stretches of time.
const STRETCHES: usize = 128;
/// How far the pace follows what there is to see, and not the clock.
const SHOWMANSHIP: f64 = 0.75;

/// A form that grows out of its root.
///
/// Growth travels along all the horns together. Behind its front each rib is a fraction of a rib: it
/// has that share of its size, and of its step from the rib before it. So a growing horn is whole and
/// tapers to a point, and whatever it carries rides on it. Webs are strung once their spokes are grown.
///
/// ```
/// use lifeform_horn::{GrowOptions, Growth};
///
/// let genome = lifeform_formbuild::parse("tusk", "tusk := horn ribs (20) sphere (1) stack (8);")?;
/// let growth = Growth::new(&genome, &GrowOptions::default())?;
/// assert!(growth.at(0.5).ribs().len() < growth.at(1.0).ribs().len());
/// # Ok::<(), lifeform_formbuild::Diagnostics>(())
/// ```
pub struct Growth {
    form: Arc<Form>,
    skeleton: Skeleton,
    longest: f64,
    duration: f64,
    /// The share of the growth that is over at each of a row of even times, rising from 0 to 1.
    pace: Vec<f64>,
}

impl Growth {
    /// Grows the genome, noting what each rib comes out of.
    ///
    /// # Errors
    ///
    /// Those of [`grow`](crate::grow).
    pub fn new(genome: &Genome, options: &GrowOptions) -> Result<Self, Diagnostics> {
        let mut skeleton = Skeleton::new();
        let form = grow_graph(genome, genome.graph(), options, Some(&mut skeleton))?;
        let form = Arc::new(form.grown_from(Origin::new(genome, options)));
        let longest = skeleton.joints.iter().map(|joint| joint.distance).fold(f64::MIN_POSITIVE, f64::max);
        let mut growth = Self { form, skeleton, longest, duration: 0.0, pace: Vec::new() };
        let births = growth.skeleton.joints.iter().map(|joint| growth.birth(joint));
        growth.duration = births.fold(0.0, f64::max) + SWELLING;
        growth.pace = growth.find_pace();
        Ok(growth)
    }

    /// The form when it has finished growing.
    pub fn whole(&self) -> &Arc<Form> {
        &self.form
    }

    /// Nothing at 0, and the whole form at 1. It always has the whole form's bounds and floor.
    pub fn at(&self, share: f64) -> Form {
        if share >= 1.0 {
            return Form::clone(&self.form);
        }
        let Skeleton { joints, ribs, .. } = &self.skeleton;
        let time = self.time(share);
        let grown = |joint: &Joint| swollen(time - self.birth(joint));
        let mut places = vec![DVec3::ZERO; joints.len()];
        for (index, joint) in joints.iter().enumerate().skip(1) {
            places[index] = places[joint.parent] + (joint.place - joints[joint.parent].place) * grown(joint);
        }
        let fraction = |(rib, &joint): (&Rib, &usize)| {
            let (mut rib, size) = (*rib, grown(&joints[joint]));
            rib.matrix.translation = places[joint].as_vec3();
            rib.matrix.matrix3 *= size as f32;
            (size > SPECK).then_some(rib)
        };
        let fractions = self.form.ribs().iter().zip(ribs).filter_map(fraction);
        self.form.with_ribs(Buffer::collect(ribs.len(), fractions))
    }

    /// Time runs faster while only specks are growing, so that the form gains in size steadily.
    fn find_pace(&self) -> Vec<f64> {
        let stretch = self.duration / STRETCHES as f64;
        let mut born = [0.0; STRETCHES];
        for (rib, &joint) in self.form.ribs().iter().zip(&self.skeleton.ribs) {
            let radius = self.form.rib_bounds(rib).radius;
            born[((self.birth(&self.skeleton.joints[joint]) / stretch) as usize).min(STRETCHES - 1)] +=
                radius * radius;
        }
        let size = |now: usize| {
            let areas = (0..now).map(|then| born[then] * swollen((now - then) as f64 * stretch).powi(2));
            areas.sum::<f64>().sqrt()
        };
        let whole = size(STRETCHES);
        let share = |now: usize| {
            let clock = now as f64 / STRETCHES as f64;
            if whole > 0.0 { clock.lerp(size(now) / whole, SHOWMANSHIP) } else { clock }
        };
        (0..=STRETCHES).map(share).collect()
    }

    fn time(&self, share: f64) -> f64 {
        let after = self.pace.partition_point(|&over| over <= share).clamp(1, STRETCHES);
        let stretches = (after - 1) as f64 + f64::inverse_lerp(self.pace[after - 1], self.pace[after], share);
        self.duration * stretches / STRETCHES as f64
    }

    fn birth(&self, joint: &Joint) -> f64 {
        joint.distance / self.longest + joint.delay * DELAY
    }
}

/// The share of its size that a rib has at this age.
fn swollen(age: f64) -> f64 {
    let age = (age / SWELLING).clamp(0.0, 1.0);
    age * (2.0 - age)
}

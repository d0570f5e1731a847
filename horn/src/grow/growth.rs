//! A form at each moment of its growth from the root.

use std::cell::RefCell;

use glam::DVec3;
use lifeform_formbuild::{Diagnostics, Genome};

use super::skeleton::{Joint, Skeleton};
use super::{GrowOptions, grow_graph};
use crate::{Form, Rib};

/// How long a rib takes to swell. The unit of time is what growth takes to travel the longest path.
const SWELLING: f64 = 0.3;
/// How long a form waits for the rib that it branches from.
const DELAY: f64 = 0.07;
/// A rib is left out while it is less than this share of its size.
const SPECK: f64 = 1e-3;

/// A form that grows out of its root.
///
/// Growth travels along the horns at one speed. Behind its front each rib is a fraction of a rib: it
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
    form: Form,
    skeleton: Skeleton,
    longest: f64,
    duration: f64,
}

impl Growth {
    /// Grows the genome, noting what each rib comes out of.
    ///
    /// # Errors
    ///
    /// Those of [`grow`](crate::grow).
    pub fn new(genome: &Genome, options: &GrowOptions) -> Result<Self, Diagnostics> {
        let skeleton = RefCell::new(Skeleton::new());
        let form = grow_graph(genome, genome.graph(), options, Some(&skeleton))?;
        let skeleton = skeleton.into_inner();
        let longest = skeleton.joints.iter().map(|joint| joint.distance).fold(f64::MIN_POSITIVE, f64::max);
        let mut growth = Self { form, skeleton, longest, duration: 0.0 };
        let births = growth.skeleton.joints.iter().map(|joint| growth.birth(joint));
        growth.duration = births.fold(0.0, f64::max) + SWELLING;
        Ok(growth)
    }

    /// Nothing at 0, and the whole form at 1. It always has the whole form's bounds and floor.
    pub fn at(&self, share: f64) -> Form {
        if share >= 1.0 {
            return self.form.clone();
        }
        let Skeleton { joints, ribs, .. } = &self.skeleton;
        let grown = |joint: &Joint| {
            let age = ((share * self.duration - self.birth(joint)) / SWELLING).clamp(0.0, 1.0);
            age * (2.0 - age)
        };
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
        self.form.with_ribs(self.form.ribs().iter().zip(ribs).filter_map(fraction).collect())
    }

    fn birth(&self, joint: &Joint) -> f64 {
        joint.distance / self.longest + joint.delay * DELAY
    }
}

//! A genome that has been grown and measured.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::RangeInclusive;

use glam::Vec3;
use lifeform_formbuild::{Diagnostics, Gene, Genome};
use lifeform_horn::{Form, GrowOptions, Rib, count_ribs, stage};

use crate::edits::reparse;
use crate::genes::confined;
use crate::look::{Look, half_sizes, ramp};
use crate::materials::Finish;
use crate::outline::{Outline, Scope, arguments};

#[derive(Clone)]
pub(crate) struct Specimen {
    pub(crate) genome: Genome,
    pub(crate) ribs: u64,
    pub(crate) radius: f64,
    /// `None` if nothing would be seen.
    pub(crate) look: Option<Look>,
    pub(crate) finish: Finish,
    /// Equal for forms with the same ribs.
    pub(crate) fingerprint: u64,
    /// One for each definition.
    pub(crate) parts: Vec<Part>,
}

/// The ribs that one definition places.
#[derive(Clone, Copy, Default)]
pub(crate) struct Part {
    /// The reach of its primitive, before any scaling. It is 0 for a part with no ribs.
    pub(crate) girth: f64,
    /// The mean step from rib to rib, where 1 is just touching.
    gap: f64,
    /// How many steps that is the mean of.
    steps: f64,
}

/// Ribs this close make a smooth horn.
const SMOOTH_GAP: f64 = 0.45;
/// How much wider than its parent's a horn's gaps may be before it is given more ribs.
const SLACK: f64 = 1.3;
/// More ribs than this add little to see, and slow the studio down.
pub(crate) const PLENTY_OF_RIBS: u64 = 20_000;

impl Specimen {
    pub(crate) fn new(genome: Genome) -> Result<Self, Diagnostics> {
        let scene = stage(&genome, &GrowOptions::default())?;
        let parts = measure(&genome, &scene.form);
        let form = &scene.form;
        let (low, high) = form.ribs().iter().fold((Vec3::MAX, Vec3::MIN), |(low, high), rib| {
            (low.min(rib.matrix.translation), high.max(rib.matrix.translation))
        });
        let girth = parts.iter().map(|part| part.girth).fold(0.0, f64::max);
        Ok(Self {
            genome,
            ribs: form.ribs().len() as u64,
            radius: f64::from((high - low).max_element() / 2.0).max(girth),
            look: Look::new(form, &scene.camera),
            finish: Finish::of(form),
            fingerprint: fingerprint(form),
            parts,
        })
    }

    /// `None` unless the genome grows, within the budget.
    pub(crate) fn within(genome: Genome, budget: &RangeInclusive<u64>) -> Option<Self> {
        budget.contains(&count_ribs(&genome)).then(|| Self::new(genome).ok())?
    }

    /// This with more ribs in the horns that have come apart since `parent`, if any have and may.
    pub(crate) fn mended(&self, parent: &Self, budget: &RangeInclusive<u64>, scope: &Scope) -> Option<Self> {
        let genome = &self.genome;
        let mut counts = closer_ribs(genome, &self.parts, parent);
        counts.retain(|&(index, _)| scope.is_free(genome, index));
        let text = (!counts.is_empty()).then(|| genome.text_with_values(&counts))?;
        Self::within(reparse(genome, &text)?, budget)
    }

    /// 0 for a form worth looking at, and about 1 for each of its faults that is glaring.
    pub(crate) fn flaws(&self) -> f64 {
        let Some(look) = &self.look else { return f64::INFINITY };
        let steps: f64 = self.parts.iter().map(|part| part.steps).sum();
        let loose: f64 = self.parts.iter().map(|part| part.steps * ramp(part.gap, 1.1, 2.5).min(2.0)).sum();
        let heavy = ramp(self.ribs as f64 / PLENTY_OF_RIBS as f64, 0.3, 2.0);
        look.flaws() + loose / steps.max(1.0) + heavy
    }
}

/// New rib counts for the horns whose gaps have opened.
fn closer_ribs(genome: &Genome, parts: &[Part], parent: &Specimen) -> Vec<(usize, f64)> {
    let (outline, earlier) = (Outline::new(genome), Outline::new(&parent.genome));
    let mut counts = Vec::new();
    for (index, (definition, part)) in genome.definitions().iter().zip(parts).enumerate() {
        let Some((gene, count)) = rib_count(outline, index) else { continue };
        let before = earlier.find(&definition.name.key);
        let opened = if part.steps > 0.0 {
            part.gap / before.map_or(0.0, |before| parent.parts[before].gap).max(SMOOTH_GAP)
        } else {
            // A horn of forms has no ribs of its own to measure, so its script must tell.
            let step = |before| Some(earlier.reach(before) / rib_count(earlier, before)?.1.value);
            before.and_then(step).map_or(1.0, |step| outline.reach(index) / count.value / step)
        };
        if opened > SLACK && opened.is_finite() {
            counts.push((gene, confined(count, count.value * opened.min(3.0))));
        }
    }
    counts.retain(|&(index, count)| count > genome.genes()[index].value);
    counts
}

/// The gene that sets how densely a horn is ribbed. With `build`, more ribs only make it longer.
fn rib_count(outline: Outline<'_>, definition: usize) -> Option<(usize, &Gene)> {
    let body = outline.body(definition);
    let ribs = outline.clause(body, "ribs").filter(|_| outline.clause(body, "build").is_none())?;
    outline.literal(arguments(ribs).first()?)
}

fn measure(genome: &Genome, form: &Form) -> Vec<Part> {
    /// The horns of a part are much alike, so its first few tell enough.
    const ENOUGH_STEPS: f64 = 400.0;
    let mut parts = vec![Part::default(); genome.definitions().len()];
    for (index, rib) in form.ribs().iter().enumerate() {
        let Some(part) = parts.get_mut(rib.part as usize) else { continue };
        if part.girth == 0.0 {
            part.girth = form.primitive(rib).reach();
        }
        if part.steps < ENOUGH_STEPS
            && let [next, last, ..] = &form.ribs()[index + 1..]
            && [next.part, last.part] == [rib.part; 2]
            && let Some(gap) = gap(form, [rib, next, last])
        {
            part.steps += 1.0;
            part.gap += (gap - part.gap) / part.steps;
        }
    }
    parts
}

/// How far apart the first two ribs are, unless the third shows that this is a leap between horns.
fn gap(form: &Form, [rib, next, last]: [&Rib; 3]) -> Option<f64> {
    let step = next.matrix.translation - rib.matrix.translation;
    let onward = last.matrix.translation - next.matrix.translation;
    let extent =
        |rib: &Rib| (rib.matrix.matrix3.transpose() * step * half_sizes(form.primitive(rib))).length();
    let gap = step.length_squared() / (extent(rib) + extent(next));
    (gap.is_finite() && step.distance(onward) < step.length() * 0.9).then(|| f64::from(gap.min(6.0)))
}

fn fingerprint(form: &Form) -> u64 {
    let mut hasher = DefaultHasher::new();
    form.ribs().len().hash(&mut hasher);
    for size in form.primitives().iter().flat_map(|primitive| primitive.size()) {
        size.to_bits().hash(&mut hasher);
    }
    for material in form.materials() {
        let numbers = [material.roughness, material.marbling, material.vein_scale].map(f32::to_bits);
        (material.kind, numbers, material.vein_colour.map(f32::to_bits)).hash(&mut hasher);
    }
    for rib in form.ribs() {
        // One skew point stands in for the whole matrix.
        let mark = rib.matrix.transform_point3(Vec3::new(0.3, 0.7, 1.1)) + Vec3::from(rib.colour);
        mark.dot(Vec3::new(1.0, 0.618, 0.382)).to_bits().hash(&mut hasher);
    }
    hasher.finish()
}

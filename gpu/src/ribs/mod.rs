//! A form's ribs in the device's memory. They are uploaded once, and each pass then draws only ranges of them.
//!
//! Lengths are in *unit space*, where the form's bounding ball lies at the origin with a radius of 1.

mod batches;
mod clusters;
mod crowd;
mod cuts;
mod instances;
mod levels;
mod pages;
mod runs;
mod shapes;
mod shelf;
mod sight;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::sync::{Arc, Weak};

use lifeform_horn::{Ball, Detail, Form, Primitive};

use crate::GpuError;
use crate::device::Gpu;
pub(crate) use batches::{Batches, GoOn, Kind};
use clusters::Cluster;
use crowd::Thinning;
use cuts::Cuts;
pub(crate) use instances::Shading;
pub(crate) use levels::{Allowance, Coarseness};
use pages::Pages;
pub(crate) use shapes::Purpose;
use shapes::Shape;
pub(crate) use shelf::Shelf;
pub(crate) use sight::{Sight, unit_to_world};

/// A form with more ribs is a *crowd*, unless it is given a detail. Its small ribs are drawn as dots.
pub(crate) const MOST_RIBS_APART: usize = 12_000;
const MOST_SPARE_SHAPE_BYTES: u64 = 16 << 20;

pub(crate) struct Ribs {
    form: Weak<Form>,
    shading: Shading,
    count: usize,
    clusters: Vec<Cluster>,
    /// One for each cluster of a crowd, and otherwise none.
    thinnings: Vec<Thinning>,
    instances: Pages,
    /// Only a crowd has any.
    dots: Pages,
    /// How far single precision may put a vertex from where it should be.
    rounding: f64,
    primitives: Vec<Primitive>,
    detail: Option<Detail>,
    cuts: Vec<Cuts>,
    shapes: HashMap<(u32, Detail, Purpose), Shape>,
}

/// A cluster that a pass will draw.
#[derive(Clone, Copy)]
pub(crate) struct Chosen {
    cluster: usize,
    /// The pass's pixels in a unit of length, at the cluster's near side.
    scale: f64,
    /// Nearer clusters are drawn first.
    distance: f64,
}

impl Ribs {
    /// Takes what buffers it can from `spare`.
    fn upload(
        gpu: &Gpu,
        form: &Arc<Form>,
        shading: Shading,
        detail: Option<Detail>,
        spare: &mut Vec<wgpu::Buffer>,
    ) -> Result<Self, GpuError> {
        let (mut order, groups) = clusters::sort_into_groups(form);
        let (clusters, thinnings, dots) = if is_crowd(form, detail) {
            let dot_sizes: Vec<f64> = form.primitives().iter().map(crowd::dot_size).collect();
            let (clusters, thinnings) = crowd::arrange(form, &mut order, &groups, &dot_sizes);
            (clusters, thinnings, shading.upload_dots(gpu, form, &order, &dot_sizes, spare)?)
        } else {
            (clusters::in_runs(form, &order, &groups, shading), Vec::new(), Pages::default())
        };
        let Ball { centre, radius } = form.bounds();
        Ok(Self {
            form: Arc::downgrade(form),
            shading,
            count: order.len(),
            clusters,
            thinnings,
            instances: shading.upload_instances(gpu, form, &order, spare)?,
            dots,
            rounding: 32.0 * f64::from(f32::EPSILON) * (1.0 + centre.length() / radius),
            primitives: form.primitives().to_vec(),
            detail,
            cuts: cuts::of_each(form.primitives(), detail),
            shapes: HashMap::new(),
        })
    }

    pub(crate) fn is_crowd(&self) -> bool {
        !self.thinnings.is_empty()
    }

    /// `view` gives a ball's distance and the pixels in a unit of length there, unless it is out of sight.
    pub(crate) fn choose(&self, view: impl Fn(Ball) -> Option<(f64, f64)>) -> Vec<Chosen> {
        self.choose_clusters(|cluster| view(cluster.ball).filter(|_| cluster.largest > 0.0))
    }

    /// The clusters in sight. A method that shades vertices can move them, by `reach` times a rib's scale.
    pub(crate) fn seen(&self, sight: &Sight, reach: f64) -> Vec<Chosen> {
        /// Takes in the whole of any view, and keeps an unknown reach finite.
        const EVERYWHERE: f64 = 1e6;
        match self.shading {
            Shading::Pixels => {
                self.choose(|ball| sight.distance(ball).map(|distance| (distance, sight.scale(ball))))
            }
            // Depth does not change the order, which settles ties as it does on the PS2.
            Shading::Vertices => self.choose_clusters(|&Cluster { ball, scale, .. }| {
                let radius = (ball.radius + reach * scale + self.rounding).min(EVERYWHERE);
                sight.distance(Ball { radius, ..ball }).map(|_| (0.0, sight.scale(ball)))
            }),
        }
    }

    fn choose_clusters(&self, view: impl Fn(&Cluster) -> Option<(f64, f64)>) -> Vec<Chosen> {
        let chosen = |(cluster, it)| view(it).map(|(distance, scale)| Chosen { cluster, scale, distance });
        self.clusters.iter().enumerate().filter_map(chosen).collect()
    }

    fn can_draw(&self, form: &Arc<Form>, shading: Shading, detail: Option<Detail>) -> bool {
        std::ptr::eq(self.form.as_ptr(), Arc::as_ptr(form))
            && (self.shading, self.is_crowd()) == (shading, is_crowd(form, detail))
    }

    fn set_detail(&mut self, detail: Option<Detail>) {
        if self.detail != detail {
            (self.detail, self.cuts) = (detail, cuts::of_each(&self.primitives, detail));
            // Trying one detail after another must not fill the device.
            if self.shapes.values().map(|shape| shape.vertices.size()).sum::<u64>() > MOST_SPARE_SHAPE_BYTES {
                self.shapes.clear();
            }
        }
    }
}

pub(crate) fn is_crowd(form: &Form, detail: Option<Detail>) -> bool {
    detail.is_none() && form.ribs().len() > MOST_RIBS_APART
}

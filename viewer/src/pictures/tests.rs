//! Pictures, painted with no window.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use lifeform_methods::Look;
use lifeform_picture::Size;

use super::effort::{Machine, Purpose, Stage};
use super::{Pictures, Slot, Subject, Want};
use crate::studio::{MIDDLE, Studio};

/// The samples of each picture that a form is given as it comes to rest. A draft counts for none.
fn steps(machine: Machine, purpose: Purpose, look: &Look) -> Vec<u32> {
    let effort = |stage| machine.effort(purpose, stage, look);
    let efforts = std::iter::successors(Some(effort(Stage::Moving)), |last| last.next.map(effort));
    efforts.map(|effort| if effort.is_draft { 0 } else { effort.samples }).collect()
}

#[test]
fn an_enlarged_form_is_refined_in_steps_and_small_pictures_stop_early() {
    let mut look = Look::studio();
    assert_eq!(steps(Machine::Software, Purpose::Enlarged, &look), [0, 1, 2, 4, 8, 16, 32]);
    assert_eq!(steps(Machine::Hardware, Purpose::Enlarged, &look), [4, 8, 16, 32, 64, 128, 256]);
    assert_eq!(steps(Machine::Console, Purpose::Enlarged, &look), [0, 4]);
    assert_eq!(steps(Machine::Software, Purpose::Cell, &look), [0, 4]);
    assert_eq!(steps(Machine::Software, Purpose::Thumbnail, &look), [0]);
    look.set("aperture", &[0.3]).unwrap();
    assert_eq!(steps(Machine::Software, Purpose::Enlarged, &look).last(), Some(&128));
}

struct Bench {
    context: egui::Context,
    pictures: Pictures,
    look: Arc<Look>,
    want: Want,
}

impl Bench {
    fn new() -> Self {
        let specimen = Arc::clone(Studio::crab().specimen(MIDDLE).unwrap());
        let camera = Some(specimen.scene.camera);
        let want =
            Want { camera, ..Want::new(Subject::Grown { specimen, part: Some(0) }, Size::clamped(48, 36)) };
        let context = egui::Context::default();
        Self { pictures: Pictures::new(&context), context, look: Arc::default(), want }
    }

    fn frame(&mut self, slot: Slot, is_turning: bool) {
        self.pictures.begin_frame(&self.context, &self.look);
        self.pictures.want(slot, self.want.clone());
        self.pictures.end_frame(is_turning);
        self.pictures.start_painting(&self.context, true, &Arc::default());
    }

    fn until(&mut self, slot: Slot, is_turning: bool, mut is_over: impl FnMut(&Self) -> bool) {
        let started = Instant::now();
        while !is_over(self) {
            assert!(started.elapsed() < Duration::from_secs(90));
            std::thread::sleep(Duration::from_millis(2));
            self.frame(slot, is_turning);
        }
    }
}

#[test]
fn moving_the_camera_cancels_a_refinement_which_then_starts_again_and_ends() {
    let (mut bench, slot) = (Bench::new(), Slot::Enlarged);
    bench.until(slot, false, |bench| bench.pictures.refining.is_some());
    let overtaken = bench.pictures.refining.clone().unwrap();
    bench.want.camera.as_mut().unwrap().yaw += 5.0;
    bench.pictures.want(slot, bench.want.clone());
    bench.pictures.end_frame(false);
    bench.pictures.start_painting(&bench.context, true, &Arc::default());
    assert!(overtaken.is_cancelled.load(Ordering::Relaxed) && !bench.pictures.sketching.is_empty());

    bench.until(slot, false, |bench| bench.pictures.holds(slot, &bench.want));
    assert_eq!(bench.pictures.shown[&slot].job.stage, Stage::Moving);
    bench.until(slot, false, |bench| bench.pictures.shown[&slot].next.is_none());
    assert!(bench.pictures.holds(slot, &bench.want) && bench.pictures.get(slot).unwrap().is_ok());
    assert!(bench.pictures.refining.is_none() && bench.pictures.sketching.is_empty());

    bench.pictures.end_frame(false);
    assert!(bench.pictures.get(slot).is_none());
}

#[test]
fn a_turning_form_is_not_refined_and_is_refined_where_it_stops() {
    let (mut bench, slot) = (Bench::new(), Slot::Cell(0));
    bench.want.camera = None;
    bench.until(slot, true, |bench| {
        assert!(bench.pictures.refining.is_none());
        bench.pictures.shown.get(&slot).is_some_and(|shown| shown.job.angle > 5.0)
    });
    bench.until(slot, false, |bench| bench.pictures.sketching.is_empty());
    let angle = bench.pictures.shown[&slot].job.angle;
    bench.until(slot, false, |bench| bench.pictures.shown[&slot].next.is_none());
    assert_eq!(bench.pictures.shown[&slot].job.angle, angle);
}

#[test]
fn a_method_that_the_adapter_refuses_is_reported_and_replaces_no_picture() {
    let (mut bench, slot) = (Bench::new(), Slot::Enlarged);
    bench.until(slot, false, |bench| bench.pictures.holds(slot, &bench.want));
    // It is sound alone, but hides a function that the rest of the shader calls.
    let text = "//! chain: normalize -> colour\nfn normalize() -> vec3f { return vec3f(1.0); }";
    let method = lifeform_methods::Method::parse("odd.wgsl", text, |_| unreachable!()).unwrap();
    bench.look = Arc::new(Look::new(Arc::new(method)));
    bench.frame(slot, false);
    bench.until(slot, false, |bench| bench.pictures.refusal.is_some() || bench.pictures.has_look(slot));
    assert!(bench.pictures.refusal.as_ref().unwrap().1.contains("odd.wgsl"));
    assert!(bench.pictures.get(slot).unwrap().is_ok());
}

#[test]
fn a_sketch_is_cancelled_once_its_place_has_gone_and_not_by_a_move() {
    let mut bench = Bench::new();
    bench.frame(Slot::Enlarged, false);
    let sketch = bench.pictures.sketching[0].clone();
    bench.want.camera.as_mut().unwrap().yaw += 5.0;
    for (slot, is_cancelled) in [(Slot::Enlarged, false), (Slot::Cell(0), true)] {
        bench.pictures.want(slot, bench.want.clone());
        bench.pictures.end_frame(false);
        bench.pictures.start_painting(&bench.context, true, &Arc::default());
        assert_eq!(sketch.is_cancelled.load(Ordering::Relaxed), is_cancelled);
    }
}

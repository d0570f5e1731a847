//! The fast ways against the plain ones, bit for bit.

mod plain;
mod scripts;

use std::num::NonZeroUsize;

use glam::DVec3;
use lifeform_formbuild::{Genome, parse};

use super::count::Count;
use super::fill::fill;
use super::layout::Layout;
use super::plan::Plan;
use super::{GrowOptions, count_ribs, grow};
use crate::buffer::Buffer;
use crate::{Ball, Camera, Form, Material, Primitive, Rib, Window};
use plain::Plain;

fn genomes(count: u64) -> impl Iterator<Item = Genome> {
    let genome = |text: String| parse("random", &text).unwrap_or_else(|errors| panic!("{errors}"));
    (0..count).map(scripts::script).map(genome).filter(|genome| count_ribs(genome) < 6000)
}

/// The plain way numbers its primitives in another order.
fn assert_same(plain: &Plain, ribs: &[Rib], primitives: &[Primitive], materials: &[Material], text: &str) {
    assert_eq!((ribs.len(), primitives.len()), (plain.ribs.len(), plain.primitives.distinct.len()), "{text}");
    assert_eq!(materials, plain.materials.distinct, "{text}");
    for (index, (rib, expected)) in ribs.iter().zip(&plain.ribs).enumerate() {
        let bits = |rib: &Rib| bytemuck::cast::<_, [u32; 19]>(Rib { primitive: 0, ..*rib });
        assert_eq!(bits(rib), bits(expected), "rib {index} of\n{text}");
        let primitive = &plain.primitives.distinct[expected.primitive as usize];
        assert_eq!(&primitives[rib.primitive as usize], primitive, "rib {index} of\n{text}");
    }
}

#[test]
fn random_genomes_grow_the_plain_way_on_any_number_of_threads() {
    let (mut grown, mut refused) = (0, 0);
    for (number, genome) in genomes(600).enumerate() {
        let (graph, text) = (genome.graph(), genome.text());
        let layout = Layout::new(graph, number % 4 == 0);
        let count = Count::new(graph, &layout).unwrap();
        let plain = Plain::grow(graph, &layout, &count);
        for threads in [1, 2, 5] {
            let mut ribs = Buffer::blank(count.ribs(graph.drawn) as usize).unwrap();
            match (&plain, fill(Plan::new(graph, &layout, &count, threads), &mut ribs, threads, None)) {
                (Ok(plain), Ok((primitives, materials))) => {
                    assert_same(plain, &ribs, &primitives, &materials, text);
                    grown += 1;
                }
                (plain, fast) => {
                    assert_eq!(plain.as_ref().err(), fast.as_ref().err(), "{text}");
                    refused += 1;
                }
            }
        }
    }
    assert!(grown > 1000 && refused > 30, "{grown} grown, {refused} refused");
}

/// Whether its long lists are kept depends on the threads, and its buffer is mapped.
#[test]
fn a_large_form_grows_the_plain_way_on_any_number_of_threads() {
    let text = "hair := horn ribs (5000) sphere (1) cube (1) curl (90, 700, 0.2) bone (0.5);
        net := radial (horn ribs (2) sphere (1) stack (5), 500) web (2, 0.1, 0.2) metal (0.2);
        all := group (radial (net, 4), radial (hair gradient (colour (1, 0, 0), colour (0, 0, 1)), 3),
            mirror (hair), net jitter (0.2));";
    let genome = parse("large", text).unwrap();
    let layout = Layout::new(genome.graph(), false);
    let count = Count::new(genome.graph(), &layout).unwrap();
    let plain = Plain::grow(genome.graph(), &layout, &count).unwrap();
    for threads in [1, 2, 5] {
        let form = grow(&genome, &GrowOptions { threads: NonZeroUsize::new(threads), ..Default::default() });
        let form = form.unwrap();
        assert_same(&plain, form.clone().ribs(), form.primitives(), form.materials(), text);
        assert_extents(&form, text);
    }
}

#[test]
fn extents_are_those_that_a_visit_to_every_rib_finds() {
    for genome in genomes(300) {
        if let Ok(form) = grow(&genome, &GrowOptions::default()) {
            assert_extents(&form, genome.text());
        }
    }
}

fn assert_extents(form: &Form, text: &str) {
    let balls = || form.ribs().iter().map(|rib| form.rib_bounds(rib));
    let low = balls().map(|ball| ball.centre - ball.radius).fold(DVec3::MAX, DVec3::min);
    let high = balls().map(|ball| ball.centre + ball.radius).fold(DVec3::MIN, DVec3::max);
    let centre = (low + high) / 2.0;
    let radius = balls().map(|ball| ball.centre.distance(centre) + ball.radius).fold(0.0, f64::max);
    assert_eq!(form.bounds(), Ball { centre, radius }, "{text}");

    // A form of one rib has no runs to pass over.
    let alone = || form.ribs().iter().map(|&rib| form.with_ribs(Buffer::Heap(vec![rib])));
    let bottom = |rib: &Rib| {
        f64::from(rib.matrix.translation.y)
            - form.primitive(rib).support(-rib.matrix.matrix3.as_dmat3().row(1))
    };
    let floor = form.ribs().iter().map(bottom).fold(f64::INFINITY, f64::min);
    assert!((form.floor() - floor).abs() <= 1e-12 * radius, "{text}");
    let camera = Camera { yaw: form.ribs().len() as f64, ..Camera::default() };
    let window = alone().map(|rib| camera.window_of_any_size(&rib).unwrap()).reduce(Window::union);
    assert_eq!(camera.window_of_any_size(form), window, "{text}");
}

#[test]
fn quarter_turns_are_taken_out_as_libm_does() {
    let steps =
        (-20_000..20_000).flat_map(|step| [7.5, 0.137, 1234.567, 1e11].map(|it| f64::from(step) * it));
    for degrees in steps.flat_map(|it| [it, it.next_up(), it.next_down()]).chain([-0.0, 1e300]) {
        let outcome = |(rest, quarters): (f64, i32)| (rest.to_bits(), quarters.rem_euclid(4));
        let expected = outcome(libm::remquo(degrees, 90.0));
        assert_eq!(outcome(super::transform::quarter_turns(degrees)), expected, "{degrees}");
    }
}

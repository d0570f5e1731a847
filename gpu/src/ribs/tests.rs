//! Culling, levels of detail, and what is uploaded.

use std::ops::ControlFlow;
use std::sync::Arc;

use glam::DVec2;
use lifeform_horn::{Detail, Framing, Scene, stage};
use lifeform_methods::{Look, Method};
use lifeform_picture::{Picture, Size};

use super::pages::PAGE_RIBS;
use super::{Coarseness, Purpose, Shading, Sight, clusters, crowd, unit_to_world};
use crate::{DrawOptions, GpuError, PaintOptions, Renderer};

/// Tufts of about 1,000 balls and tori.
fn tufts(count: u32) -> Scene {
    scene(&format!(
        "hair := horn ribs (45) sphere (0.4) twist (300, 0.5) stack (9) bend (60) grow (0.5) colour (0.9, 0.5, 0.2);
         quill := horn ribs (5) torus (0.5, 0.2) stack (12) colour (0.2, 0.5, 0.9);
         tuft := branch (group (hair, mirror (quill)), 20, 150, 137.5);
         all := horn ribs ({count}) tuft twist (500, 25) stack (60);"
    ))
}

fn scene(script: &str) -> Scene {
    stage(&lifeform_formbuild::parse("a", script).unwrap(), &Default::default()).unwrap()
}

fn size() -> Size {
    Size::clamped(96, 72)
}

fn options(look: &Look) -> PaintOptions {
    PaintOptions { size: size(), look: look.clone(), samples: Some(1), ..Default::default() }
}

/// Shades pixels with their normals.
fn normals() -> Look {
    let text = "//! pixel: f -> radiance\nfn f(normal: vec3f) -> vec3f { return normal * 0.5 + 0.5; }";
    Look::new(Arc::new(Method::parse("a.wgsl", text, |_| unreachable!()).unwrap()))
}

fn paint(renderer: &mut Renderer, scene: &Scene, options: &PaintOptions) -> Picture {
    renderer.paint(scene, options, |_| ControlFlow::Continue(())).unwrap()
}

/// Each channel's mean over a cut-out, weighted by alpha, and then the pixels that it covers.
fn substance(picture: &Picture) -> [f64; 4] {
    let sum = |channel: usize| {
        let weighted = |pixel: &[u8; 4]| if channel == 3 { 1.0 } else { f64::from(pixel[channel]) } * f64::from(pixel[3]);
        picture.pixels().iter().map(weighted).sum::<f64>()
    };
    [sum(0) / sum(3), sum(1) / sum(3), sum(2) / sum(3), sum(3) / 255.0]
}

#[test]
fn moving_the_camera_uploads_only_the_view_even_between_other_forms() {
    let (renderer, mut scenes) = (&mut Renderer::new().unwrap(), [tufts(1), tufts(13)]);
    let timed = DrawOptions { size: size(), detail: Detail::new(3, 3).unwrap(), ..Default::default() };
    let drafts = [Look::default(), normals()].map(|look| PaintOptions { is_draft: true, ..options(&look) });
    let mut bytes_at = |yaw: f64, zoom: f64| {
        scenes.each_mut().map(|scene| {
            let before = renderer.uploaded_bytes();
            (scene.camera.yaw, scene.camera.zoom, scene.camera.framing) = (yaw, zoom, Framing::Steady);
            renderer.draw(scene, &timed).unwrap();
            drafts.iter().for_each(|draft| drop(paint(renderer, scene, draft)));
            renderer.uploaded_bytes() - before
        })
    };
    let [few, many] = bytes_at(0.0, 1.0);
    assert!(few > 1000 * 120 && many > 13_000 * 120, "{few} {many}");
    // The first view that needs a level of detail uploads its mesh, but never a rib.
    let [_, many] = bytes_at(40.0, 1.5);
    assert!(many < 13_000 * 4, "{many}");
    let [few, many] = bytes_at(0.0, 1.0);
    assert!(few == many && many < 8192, "{few} {many}");
}

#[test]
fn culling_leaves_out_most_of_a_close_view_and_changes_no_pixel() {
    let (renderer, mut scene) = (&mut Renderer::new().unwrap(), tufts(2));
    let detail = Detail::new(5, 4).unwrap();
    // The same shading, of which one says how far it moves vertices and the other cannot be culled.
    let [culled, whole] = ["//! reach: 6\n", ""].map(|reach| {
        let text = format!(
            "//! chain: f\n{reach}struct F {{ position: vec3f, colour: vec3f }}
             fn f(position: vec3f, normal: vec3f, rib_scale: f32) -> F {{
                 return F(position + vec3f(0.0, 6.0 * rib_scale, 0.0), abs(normal));
             }}"
        );
        let look = Look::new(Arc::new(Method::parse("a.wgsl", &text, |_| unreachable!()).unwrap()));
        DrawOptions { size: size(), detail, look }
    });
    for (yaw, zoom, dolly) in [(0.0, 1.5, 0.0), (80.0, 2.0, 0.0), (200.0, 0.5, 0.8)] {
        (scene.camera.yaw, scene.camera.zoom, scene.camera.dolly) = (yaw, zoom, dolly);
        let picture = renderer.draw(&scene, &whole).unwrap().picture;
        assert!(picture.pixels().iter().any(|&pixel| pixel[..3] != scene.background), "at {yaw}");
        assert_eq!(renderer.draw(&scene, &culled).unwrap().picture, picture);
    }

    (scene.camera.zoom, scene.camera.dolly) = (4.0, 0.0);
    let (view, Renderer { gpu, shelf, .. }) = (scene.view(96, 72), renderer);
    let to_raster = view.world_to_raster * unit_to_world(&scene.form);
    let sight = Sight::new(to_raster, view.eye_to_world.x_axis, [DVec2::ZERO, DVec2::new(96.0, 72.0)]);
    let ribs = shelf.get(gpu, &scene.form, Shading::Vertices, Some(detail)).unwrap();
    let batches = ribs.batch(gpu, &ribs.seen(&sight, 0.0), Coarseness::none(Purpose::Vertices)).unwrap();
    assert!(batches.triangles() < scene.form.census(detail).triangles / 2);
}

#[test]
fn any_first_part_of_a_cluster_lies_close_to_all_the_rest() {
    let form = tufts(4).form;
    let (mut order, groups) = clusters::sort_into_groups(&form);
    let (clusters, thinnings) = crowd::arrange(&form, &mut order, &groups, &[1.0; 2]);
    let place = |slot: u32| clusters::centre(form.bounds(), &form.ribs()[order[slot as usize] as usize]);
    for (cell, most) in [(0.002, 3600), (0.02, 2400), (0.1, 400)] {
        let mut drawn = 0;
        for (cluster, thinning) in clusters.iter().zip(&thinnings).filter(|(_, it)| it.is_round) {
            let first = cluster.slots.start..cluster.slots.start + thinning.enough_for(cell).unwrap();
            for slot in cluster.slots.clone() {
                assert!(first.clone().any(|kept| place(kept).distance(place(slot)) < 2.0 * cell));
                assert!(place(slot).distance(cluster.ball.centre) < cluster.ball.radius);
            }
            drawn += first.len();
        }
        assert!((1..=most).contains(&drawn), "{drawn} at {cell}");
    }
    order.sort_unstable();
    assert!(order.into_iter().eq(0..form.ribs().len() as u32));
}

#[test]
fn dots_look_like_the_meshes_that_they_stand_for_in_any_tiles() {
    let (renderer, scene) = (&mut Renderer::new().unwrap(), tufts(13));
    for look in [Look::default(), normals()] {
        let dots = PaintOptions { samples: Some(2), is_transparent: true, is_draft: true, ..options(&look) };
        let meshes = PaintOptions { detail: Detail::new(8, 4).ok(), ..dots.clone() };
        let (picture, exact) = (paint(renderer, &scene, &dots), substance(&paint(renderer, &scene, &meshes)));
        let drawn = substance(&picture);
        assert!((0..3).all(|channel| (drawn[channel] - exact[channel]).abs() < 12.0), "{drawn:?} {exact:?}");
        assert!((drawn[3] / exact[3] - 1.0).abs() < 0.15, "{drawn:?} {exact:?}");
        if look.method().shades_pixels() {
            assert_eq!(
                paint(renderer, &scene, &PaintOptions { tile: Size::clamped(50, 40), ..dots }),
                picture
            );
        }
    }
}

#[test]
fn every_page_and_slice_is_drawn_and_a_long_sample_can_be_cancelled() {
    let renderer = &mut Renderer::new().unwrap();
    let rod =
        scene(&format!("camera (0, 0); a := horn ribs ({}) cube (1, 1, 1) stack (9);", PAGE_RIBS * 5 / 4));
    let options = PaintOptions { detail: Some(Detail::default()), ..options(&Look::default()) };
    let mut asked = 0;
    let cancelled = renderer.paint(&rod, &options, |done| {
        asked += 1;
        assert_eq!(done, 0.0);
        ControlFlow::Break(())
    });
    assert_eq!((cancelled, asked), (Err(GpuError::Cancelled), 1));
    let picture = paint(renderer, &rod, &options);
    let timed = DrawOptions { size: size(), ..Default::default() };
    assert_eq!(picture, renderer.draw(&rod, &timed).unwrap().picture);
    assert_eq!(renderer.draw_while(&rod, &timed, || false).unwrap_err(), GpuError::Cancelled);
    assert_eq!(picture, renderer.draw_while(&rod, &timed, || true).unwrap().picture);
    assert!((5..67).all(|row| picture.pixels()[row * 96 + 48][..3] != rod.background));
}

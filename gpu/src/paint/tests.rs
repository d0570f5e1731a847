//! Pictures whose pixels follow from geometry.

use std::ops::ControlFlow;
use std::sync::Arc;

use glam::{DVec2, DVec3, Vec3};
use lifeform_horn::{Detail, Framing, Scene, stage};
use lifeform_methods::{Look, Method};
use lifeform_picture::{Picture, Size};

use super::PaintOptions;
use super::lens::Lens;
use super::shadows::Fit;
use crate::{DrawOptions, GpuError, Renderer};

const TUSKS: &str = "tusk := horn ribs (14) torus (1, 0.35) twist (200, 1) stack (8) bend (70) grow (0.4);
    all := group (mirror (tusk bend (30)) shell marble (0.8), sphere (1.5) metal colour (0.9, 0.7, 0.2));";

fn scene(script: &str) -> Scene {
    stage(&lifeform_formbuild::parse("a", script).unwrap(), &Default::default()).unwrap()
}

fn options(size: &str, samples: u32) -> PaintOptions {
    PaintOptions { size: size.parse().unwrap(), samples: Some(samples), ..Default::default() }
}

/// A method that shows one of its inputs as linear light, on black.
fn showing(inputs: &str, value: &str, size: &str, samples: u32) -> PaintOptions {
    let text = format!(
        "//! pixel: f -> radiance\n//! param softness: f32 = 0 in 0..20\n//! param aperture: f32 = 0\n\
         //! param focus: f32 = 0 in -1..1\nfn f({inputs}) -> vec3f {{ return {value}; }}"
    );
    let look = Look::new(Arc::new(Method::parse("a.wgsl", &text, |_| unreachable!()).unwrap()));
    PaintOptions { look, is_transparent: true, ..options(size, samples) }
}

fn paint(renderer: &mut Renderer, scene: &Scene, options: &PaintOptions) -> Picture {
    renderer.paint(scene, options, |_| ControlFlow::Continue(())).unwrap()
}

fn pixel_of(scene: &Scene, picture: &Picture, place: DVec3) -> [u8; 4] {
    let (width, height) = (picture.size().width(), picture.size().height());
    let at = scene.view(width, height).world_to_raster.project_point3(place);
    picture.pixels()[at.y as usize * width as usize + at.x as usize]
}

fn linear(level: u8) -> f64 {
    let share = f64::from(level) / 255.0;
    if share <= 0.04045 { share / 12.92 } else { ((share + 0.055) / 1.055).powf(2.4) }
}

fn largest_difference(a: &Picture, b: &Picture) -> u8 {
    let levels = a.pixels().as_flattened().iter().zip(b.pixels().as_flattened());
    levels.map(|(a, b)| a.abs_diff(*b)).max().unwrap()
}

#[test]
fn tiles_and_later_samples_make_the_same_picture() {
    let (renderer, mut scene) = (&mut Renderer::new().unwrap(), scene(TUSKS));
    let mut out_of_focus = options("301x203", 4);
    out_of_focus
        .look
        .set("aperture", &[0.6])
        .and_then(|()| out_of_focus.look.set("vignette", &[0.7]))
        .unwrap();
    let plain = PaintOptions { look: Look::default(), ..options("301x203", 3) };
    for (zoom, whole) in [(1.0, options("301x203", 4)), (1.0, plain), (4.0, out_of_focus)] {
        scene.camera.zoom = zoom;
        let first = paint(renderer, &scene, &PaintOptions { samples: Some(1), ..whole.clone() });
        let refined = paint(renderer, &scene, &whole);
        let tiled = paint(renderer, &scene, &PaintOptions { tile: Size::clamped(110, 70), ..whole.clone() });
        assert!(largest_difference(&first, &refined) > 30);
        let allowed = if whole.look.method().shades_pixels() { 0 } else { 2 };
        assert!(largest_difference(&tiled, &refined) <= allowed, "at zoom {zoom}");
        assert_eq!(paint(renderer, &scene, &whole), refined);
    }
}

#[test]
fn one_sample_of_a_method_for_vertices_is_the_picture_that_is_compared() {
    let (renderer, scene) = (&mut Renderer::new().unwrap(), scene(TUSKS));
    let look = Look::new(Method::built_in("matcap").unwrap());
    let drawn = renderer.draw(&scene, &DrawOptions { look: look.clone(), ..Default::default() }).unwrap();
    let options = PaintOptions { look, detail: Some(Detail::default()), ..Default::default() };
    assert_eq!(paint(renderer, &scene, &options), drawn.picture);
}

#[test]
fn a_cut_out_has_a_round_soft_edge_in_its_own_colour() {
    let (renderer, mut scene) = (&mut Renderer::new().unwrap(), scene("a := sphere (1) colour (1, 0.5, 0);"));
    scene.background = [0, 0, 255];
    let picture = paint(renderer, &scene, &showing("albedo: vec3f", "albedo", "400x400", 16));
    let (mut area, radius) = (0.0, 0.94 * 200.0);
    for (index, &[red, green, blue, alpha]) in picture.pixels().iter().enumerate() {
        let outside =
            DVec2::new((index % 400) as f64, (index / 400) as f64).distance(DVec2::splat(199.5)) - radius;
        assert!(alpha == 0 || [red, green, blue] == [255, 128, 0]);
        assert!(outside.abs() < 1.1 || alpha == if outside < 0.0 { 255 } else { 0 });
        assert!(outside.abs() > 0.1 || (60..195).contains(&alpha), "{alpha}");
        area += f64::from(alpha) / 255.0;
    }
    assert!((area / (std::f64::consts::PI * radius * radius) - 1.0).abs() < 0.002, "{area}");
}

#[test]
fn a_method_is_given_the_material_and_the_normal_of_a_mirrored_and_stretched_rib() {
    let renderer = &mut Renderer::new().unwrap();
    let scene = scene(
        "camera (0, 0); a := mirror (sphere (1) stretch (2, 1, 1) offset (3, 0, 0))
         glaze (0.6) marble (0.4, 5, colour (1, 0, 0));",
    );
    // On x²/4 + y² + z² = 1 the normal lies along (x / 4, y, z).
    let (on_rib, normal) = (DVec3::new(1.2, 0.48, 0.64), DVec3::new(0.3, 0.48, 0.64).normalize());
    for (inputs, value, expected) in [
        ("normal: vec3f", "normal", normal),
        ("rib_position: vec3f", "abs(rib_position)", on_rib / DVec3::new(2.0, 1.0, 1.0)),
        ("position: vec3f", "position + vec3f(2.0, 0.0, 0.0)", DVec3::new(0.2, 0.48, 0.64)),
        (
            "roughness: f32, marbling: f32, vein_scale: f32",
            "vec3f(roughness, marbling, vein_scale / 10.0)",
            DVec3::new(0.6, 0.4, 0.5),
        ),
        (
            "material: vec4f, vein_albedo: vec3f",
            "material.yzw + vein_albedo / 2.0",
            DVec3::new(0.5, 0.0, 1.0),
        ),
    ] {
        let picture = paint(renderer, &scene, &showing(inputs, value, "800x200", 1));
        let [red, green, blue, _] = pixel_of(&scene, &picture, on_rib - DVec3::X * 3.0);
        let shown = DVec3::from([red, green, blue].map(linear));
        assert!(shown.abs_diff_eq(expected, 0.025), "{value}: {shown} for {expected}");
    }
}

/// A ball of radius 1, whose centre is 2 above the middle of a slab, under a light from straight above.
fn ball_over_slab() -> Scene {
    let mut scene = scene("a := group (cube (8, 0.2, 8) offset (0, -0.1, 0), sphere (1) offset (0, 2, 0));");
    (scene.lights.parallel[0].direction, scene.lights.held_at) = (Vec3::Y, Some([0.0, 0.0]));
    scene
}

#[test]
fn occlusion_is_the_share_of_the_sky_that_a_ball_hides() {
    let (renderer, scene) = (&mut Renderer::new().unwrap(), ball_over_slab());
    let picture = paint(renderer, &scene, &showing("openness: f32", "vec3f(openness)", "300x300", 8));
    for x in [0.0, 1.5, 3.5] {
        // The form factor of a ball is r²·cos θ / d². The sky is brighter overhead, by 1 + 0.4·cos θ.
        let (square, cosine) = (4.0 + x * x, 2.0 / f64::hypot(2.0, x));
        let hidden = cosine / square * (1.0 + 0.4 * cosine) / (1.0 + 0.4 * 2.0 / 3.0);
        let open = linear(pixel_of(&scene, &picture, DVec3::X * x)[0]);
        assert!((open - (1.0 - hidden)).abs() < 0.04, "{open} at {x}, where {hidden} is hidden");
    }
    assert!(pixel_of(&scene, &picture, DVec3::Y * 2.99)[0] >= 250, "the top of the ball shades itself");
}

#[test]
fn a_shadow_lies_where_the_light_puts_it_from_any_view_and_widens_with_the_lamp() {
    let (renderer, mut scene) = (&mut Renderer::new().unwrap(), ball_over_slab());
    let mut options = showing("unshadowed: vec3f", "unshadowed.xxx", "400x300", 1);
    let mut lit = |scene: &Scene, options: &PaintOptions| {
        let picture = paint(renderer, scene, options);
        [0.0, 0.88, 1.12, 1.6].map(|x| linear(pixel_of(scene, &picture, DVec3::X * x)[0]))
    };
    scene.camera.framing = Framing::Steady;
    for (yaw, zoom) in [(0.0, 1.0), (170.0, 3.0), (20.0, 2.0)] {
        (scene.camera.yaw, scene.camera.pitch, scene.camera.zoom) = (yaw, 35.0, zoom);
        assert_eq!(lit(&scene, &options), [0.0, 0.0, 1.0, 1.0], "from {yaw}");
    }
    // The penumbra of a lamp of 10° reaches about 2·tan 10° = 0.35 either side of the edge.
    options.samples = Some(16);
    options.look.set("softness", &[10.0]).unwrap();
    let [middle, inside, outside, clear] = lit(&scene, &options);
    assert_eq!([middle, clear], [0.0, 1.0]);
    assert!((0.15..0.5).contains(&inside) && (0.6..0.93).contains(&outside), "{inside} {outside}");
}

#[test]
fn cascades_move_only_by_whole_texels() {
    let (mut scene, options) = (scene(TUSKS), options("800x600", 1));
    (scene.camera.framing, scene.camera.zoom) = (Framing::Steady, 5.0);
    let fits = [0.0, 0.37, 11.0].map(|step| {
        (scene.camera.yaw, scene.camera.pan) = (step, [step / 200.0; 2]);
        Fit::new(&Lens::new(&scene, &options), DVec3::new(1.0, 2.0, 0.5), false)
    });
    assert!(fits[0].cascades.len() > 3 && fits[0] != fits[1]);
    for fit in &fits[1..] {
        for (moved, first) in fit.cascades.iter().zip(&fits[0].cascades) {
            let texels = (moved.centre - first.centre) * f64::from(fit.side) / (2.0 * first.radius);
            assert!(moved.radius == first.radius && texels.abs_diff_eq(texels.round(), 1e-6), "{texels}");
        }
    }
}

#[test]
fn only_what_lies_off_the_plane_of_focus_is_blurred() {
    let renderer = &mut Renderer::new().unwrap();
    let scene =
        scene("camera (0, 0); a := group (sphere (1) offset (-1.5, 0, 6), sphere (1) offset (3, 0, -6));");
    let mut options = showing("", "vec3f(1.0)", "240x120", 32);
    options.look.set("aperture", &[0.5]).unwrap();
    let mut soft_pixels = |focus: f64| {
        options.look.set("focus", &[(focus / scene.form.bounds().radius) as f32]).unwrap();
        let picture = paint(renderer, &scene, &options);
        let row = &picture.pixels()[60 * 240..][..240];
        [&row[..130], &row[130..]]
            .map(|half| half.iter().filter(|pixel| (1..255).contains(&pixel[3])).count())
    };
    let ([near, far], [near_again, far_again]) = (soft_pixels(-6.0), soft_pixels(6.0));
    assert!(
        near <= 5 && far_again <= 5 && far > 15 && near_again > 15,
        "{near} {far} {near_again} {far_again}"
    );
}

#[test]
fn the_background_is_as_given_and_the_ground_darkens_it() {
    let (renderer, mut scene) = (&mut Renderer::new().unwrap(), scene("a := sphere (1);"));
    (scene.background, scene.camera.zoom) = ([250, 240, 200], 0.4);
    let picture = paint(renderer, &scene, &options("160x120", 4));
    assert!(picture.pixels()[..160].iter().all(|&pixel| pixel == [250, 240, 200, 255]));
    assert!(pixel_of(&scene, &picture, DVec3::new(0.9, -1.0, -0.6))[0] < 190);
}

#[test]
fn nothing_to_draw_is_a_picture_and_cancelling_spoils_nothing() {
    let (renderer, tusks) = (&mut Renderer::new().unwrap(), scene(TUSKS));
    for script in ["a := horn ribs (3);", "a := sphere (0);"] {
        assert_eq!(paint(renderer, &scene(script), &options("1x1", 1)).pixels()[0][3], 255);
    }
    let (options, before) = (options("40x30", 3), paint(renderer, &tusks, &options("40x30", 3)));
    paint(renderer, &tusks, &PaintOptions { samples: Some(1), ..options.clone() });
    assert_eq!(renderer.paint(&tusks, &options, |_| ControlFlow::Break(())), Err(GpuError::Cancelled));
    assert_eq!(paint(renderer, &tusks, &options), before);
}

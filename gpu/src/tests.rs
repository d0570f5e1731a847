//! Methods whose pixels can be worked out by hand.

use std::sync::Arc;

use glam::DVec3;
use lifeform_horn::{GrowOptions, Scene, grow};
use lifeform_methods::{BUILT_IN, Look, Method};
use lifeform_picture::{Picture, Size};

use crate::device::Gpu;
use crate::pipelines::Pipelines;
use crate::ribs::Kind;
use crate::texture::TextureSlot;
use crate::uniforms::Uniforms;
use crate::{DrawOptions, GpuError, Renderer};

const SIDE: u32 = 65;

fn ball() -> Scene {
    let script = "ball := horn ribs (1) sphere (2) colour (0.2, 0.4, 0.8);";
    Scene::new(grow(&lifeform_formbuild::parse("ball", script).unwrap(), &GrowOptions::default()).unwrap())
}

/// A method whose texture, if it names one, is orange above and blue below.
fn look(text: &str) -> Look {
    let mut texture = Picture::filled(Size::clamped(64, 64), [0, 0, 100]);
    texture.pixels_mut()[..64 * 32].fill([100, 50, 0, 255]);
    Look::new(Arc::new(Method::parse("a.wgsl", text, |_| Ok(texture.to_png().unwrap())).unwrap()))
}

fn colour_of(inputs: &str, colour: &str) -> Look {
    look(&format!("//! chain: f -> colour\nfn f({inputs}) -> vec3f {{ return {colour}; }}"))
}

#[track_caller]
fn assert_middle(renderer: &mut Renderer, look: &Look, expected: [f64; 3]) {
    let detail = lifeform_horn::Detail::new(96, 48).unwrap();
    let options = DrawOptions { size: Size::clamped(SIDE, SIDE), detail, look: look.clone() };
    let picture = renderer.draw(&ball(), &options).unwrap().picture;
    let pixel = picture.pixels()[picture.pixels().len() / 2];
    let is_close = (0..3).all(|channel| (f64::from(pixel[channel]) - 255.0 * expected[channel]).abs() < 2.0);
    assert!(is_close, "{pixel:?} for {expected:?}\n{}", look.method().text());
}

#[test]
fn a_method_is_given_the_rib_and_the_view() {
    let renderer = &mut Renderer::new().unwrap();
    // The middle of the ball faces an eye that is 35 degrees round and 20 up.
    let ([yaw, pitch], radius) = ([35_f64, 20.0].map(f64::to_radians), ball().form.bounds().radius);
    let to_eye = DVec3::new(yaw.sin() * pitch.cos(), pitch.sin(), yaw.cos() * pitch.cos()).to_array();
    for (inputs, colour, expected) in [
        ("surface: vec3f", "surface * 2.0 - 0.5", [0.0, 0.3, 1.0]),
        ("normal: vec3f", "normal", to_eye),
        ("position: vec3f, rib_centre: vec3f", "(position - rib_centre) / 2.0", to_eye),
        ("eye: vec3f, form_centre: vec3f", "normalize(eye - form_centre)", to_eye),
        ("eye_axes: mat3x3f", "eye_axes[2]", to_eye),
        ("form_radius: f32", "vec3f(form_radius / 4.0)", [radius / 4.0; 3]),
        (
            "object_position: vec3f, rib_scale: f32",
            "vec3f(length(object_position) * rib_scale / 4.0)",
            [0.5; 3],
        ),
    ] {
        assert_middle(renderer, &colour_of(inputs, colour), expected);
    }
}

#[test]
fn a_texture_has_its_top_at_zero_and_can_be_brightened_twofold() {
    let renderer = &mut Renderer::new().unwrap();
    let mut look = look(
        "//! chain: f\n//! texture: \"a.png\"\n//! param gain: f32 = 1 in 0..9\n//! param down: f32 = 0.2 in -9..9\n\
         struct F { colour: vec3f, uv: vec2f }\n\
         fn f(gain: f32, down: f32) -> F { return F(vec3f(gain), vec2f(0.5, down)); }",
    );
    for (gain, down, levels) in [
        (1.0, 0.2, [100.0, 50.0, 0.0]),
        (1.0, 0.5, [50.0, 25.0, 50.0]),
        (0.5, 1.2, [0.0, 0.0, 50.0]),
        (9.0, -0.2, [199.0, 100.0, 0.0]),
    ] {
        look.set("gain", &[gain]).and_then(|()| look.set("down", &[down])).unwrap();
        assert_middle(renderer, &look, levels.map(|level| level / 255.0));
    }
}

fn pipelines() -> (Gpu, Pipelines) {
    let gpu = Gpu::open().unwrap();
    let pipelines =
        Pipelines::new(&gpu, &Uniforms::new(&gpu).unwrap().layout, &TextureSlot::new(&gpu).layout);
    (gpu, pipelines)
}

#[test]
fn the_latest_pipelines_are_kept_by_content() {
    let (gpu, mut pipelines) = pipelines();
    let mut grey = |level: u32| {
        pipelines.get(&gpu, colour_of("", &format!("vec3f(0.{level})")).method(), Kind::Meshes).unwrap()
    };
    let (first, second) = (grey(1), grey(2));
    assert_ne!(first, second);
    for level in 3..20 {
        grey(level);
        assert_eq!(grey(1), first);
    }
    assert_ne!(grey(2), second);
}

#[test]
fn a_refused_shader_is_an_error_and_spoils_nothing() {
    let (gpu, mut pipelines) = pipelines();
    let refusal = pipelines.compile(&gpu, "empty.wgsl", "", false, Kind::Meshes).unwrap_err();
    assert!(matches!(refusal, GpuError::MethodRefused { .. }) && refusal.to_string().contains("empty.wgsl"));
    for name in BUILT_IN {
        for kind in [Kind::Meshes, Kind::Dots] {
            pipelines.get(&gpu, &Method::built_in(name).unwrap(), kind).unwrap();
        }
    }
}

#[test]
fn a_lost_device_is_named_as_lost_whatever_is_asked_of_it() {
    let (mut painting, drawing) = (crate::PaintOptions::default(), DrawOptions::default());
    (painting.size, painting.look, painting.samples) = (Size::clamped(8, 8), Look::default(), Some(2));
    let (mut renderer, scene) = (Renderer::new().unwrap(), ball());
    let device = renderer.gpu.device.clone();
    let midway = renderer.paint(&scene, &painting, |_| {
        device.destroy();
        std::ops::ControlFlow::Continue(())
    });
    let afterwards = renderer.draw(&ball(), &drawing).map(|frame| frame.picture);
    let mut unused = Renderer::new().unwrap();
    unused.gpu.device.destroy();
    for outcome in [midway, afterwards, unused.draw(&scene, &drawing).map(|frame| frame.picture)] {
        assert!(matches!(outcome, Err(GpuError::DeviceLost(_))), "{outcome:?}");
    }
}

//! The camera, lights and ground, as the values that `stage.pov` reads.

use std::io::{self, Write};

use glam::{DAffine3, DVec3};
use lifeform_horn::Scene;

use super::srgb;
use crate::lens::Lens;

/// So long a side that the picture's other one alone sets the lens.
const ENDLESS: u32 = u32::MAX;

pub(super) fn write(out: &mut impl Write, scene: &Scene, placing: DAffine3) -> io::Result<()> {
    let scale = placing.matrix3.x_axis.length();
    let direction = |direction: DVec3| vector(placing.transform_vector3(direction) / scale);
    let point = |point: DVec3| vector(placing.transform_point3(point));
    let mut declare = |name: &str, value: String| writeln!(out, "#declare {name} = {value};");

    // A pan is measured in picture heights, which only POV-Ray will know.
    let mut unpanned = scene.clone();
    unpanned.camera.pan = [0.0; 2];
    let Lens { view, middle, .. } = Lens::of(&unpanned, 1, 1);
    let [pan_right, pan_down] = scene.camera.pan.map(|pan| pan * scene.camera.zoom);
    declare("Eye", point(view.eye))?;
    declare("Eye_Right", direction(view.eye_to_world.x_axis))?;
    declare("Eye_Up", direction(view.eye_to_world.y_axis))?;
    declare("Eye_Middle", direction(view.eye_to_world * middle))?;
    declare("Focal_Widths", Lens::of(&unpanned, 1, ENDLESS).focal.to_string())?;
    declare("Focal_Heights", Lens::of(&unpanned, ENDLESS, 1).focal.to_string())?;
    declare("Pan", format!("<{pan_right}, {pan_down}>"))?;

    let bounds = scene.form.bounds();
    declare("Centre", point(bounds.centre))?;
    declare("Form_Radius", (bounds.radius * scale).to_string())?;
    declare("Backdrop", srgb(scene.background))?;
    let towards = scene.lights.directions(&view);
    for (index, (name, light)) in ["Key", "Fill", "Rim"].into_iter().zip(scene.lights.parallel).enumerate() {
        declare(&format!("{name}_Direction"), direction(towards.col(index)))?;
        declare(&format!("{name}_Colour"), format!("rgb {}", vector(light.colour.as_dvec3())))?;
    }
    declare("Ambient_Colour", format!("rgb {}", vector(scene.lights.ambient.as_dvec3())))
}

fn vector(vector: DVec3) -> String {
    format!("<{:.9}, {:.9}, {:.9}>", vector.x, vector.y, vector.z)
}

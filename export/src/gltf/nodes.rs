//! The tree of nodes: the camera, and a root that holds the parts, which hold the ribs.

use std::io::{self, Write};

use glam::{DAffine3, DMat3, DQuat, DVec3};
use lifeform_horn::Scene;
use serde_json::{Value, json};

use super::material::Paint;
use super::pose::Pose;
use super::{Numbered, write_list};
use crate::lens::Lens;
use crate::meter::Meter;
use crate::model::Model;

/// The root and the camera. The parts follow them.
pub(super) const TOP: [usize; 2] = [0, 1];
/// The shape of the picture that the camera frames.
const PICTURE: [u32; 2] = [1920, 1080];

/// The camera and its node. glTF's lens cannot shift, so it turns to the middle of the picture.
pub(super) fn camera(scene: &Scene, model: &Model<'_>) -> (Value, Value) {
    let Lens { view, focal, middle } = Lens::of(scene, PICTURE[0], PICTURE[1]);
    let [width, height] = PICTURE.map(f64::from);
    let back = -middle.normalize();
    let right = DVec3::Y.cross(back).normalize();
    let rotation = DQuat::from_mat3(&(view.eye_to_world * DMat3::from_cols(right, back.cross(right), back)));
    let radius = scene.form.bounds().radius * model.script_placing.matrix3.x_axis.length();
    let perspective = json!({
        "aspectRatio": width / height,
        "yfov": 2.0 * libm::atan(height / 2.0 / (focal * middle.length())),
        "znear": radius * 0.02,
        "zfar": radius * 50.0,
    });
    let node = json!({
        "name": "camera",
        "camera": 0,
        "translation": model.script_placing.transform_point3(view.eye).to_array(),
        "rotation": rotation.normalize().to_array(),
    });
    (json!({ "name": "camera", "type": "perspective", "perspective": perspective }), node)
}

/// Each part has the mesh of its own number.
pub(super) fn write_flat(out: &mut impl Write, model: &Model<'_>, camera: &Value) -> io::Result<()> {
    if model.is_solid() {
        return write_list(out, "nodes", [&json!({ "name": model.title, "mesh": 0 }), camera]);
    }
    let parts = model.parts.iter().enumerate().map(|(mesh, part)| json!({ "name": part.name, "mesh": mesh }));
    write_list(out, "nodes", [root(model), camera.clone()].into_iter().chain(parts))
}

/// Gives the shape and paint of each mesh that the nodes refer to.
pub(super) fn write_instanced(
    out: &mut impl Write,
    model: &Model<'_>,
    camera: &Value,
    meter: &mut Meter<'_>,
) -> io::Result<Numbered<(u32, Paint)>> {
    let mut root = root(model);
    let DAffine3 { matrix3, translation } = model.placing;
    if model.placing != DAffine3::IDENTITY {
        root["scale"] = json!([matrix3.x_axis.x, matrix3.y_axis.y, matrix3.z_axis.z]);
        root["translation"] = json!(translation.to_array());
    }
    write!(out, r#","nodes":[{root},{camera}"#)?;
    let mut next = TOP.len() + model.parts.len();
    for part in &model.parts {
        write!(out, r#",{{"name":{}"#, Value::from(part.name.as_str()))?;
        write_list(out, "children", next..next + part.pieces.len())?;
        write!(out, "}}")?;
        next += part.pieces.len();
    }

    let mut meshes = Numbered::default();
    let mut inner_nodes = Vec::new();
    for piece in model.parts.iter().flat_map(|part| &part.pieces) {
        meter.step()?;
        let is_open = model.shapes[piece.shape as usize].is_open;
        let mesh = meshes
            .number((piece.shape, Paint { material: piece.material, colour: Some(piece.colour), is_open }));
        match Pose::of(piece.exact_matrix()) {
            (pose, None) => write!(out, r#",{{"mesh":{mesh}{pose}}}"#)?,
            (outer, Some(inner)) => {
                write!(out, r#",{{"children":[{}]{outer}}}"#, next + inner_nodes.len())?;
                inner_nodes.push((mesh, inner));
            }
        }
    }
    for (mesh, pose) in inner_nodes {
        write!(out, r#",{{"mesh":{mesh}{pose}}}"#)?;
    }
    write!(out, "]")?;
    Ok(meshes)
}

fn root(model: &Model<'_>) -> Value {
    json!({ "name": model.title, "children": (TOP.len()..).take(model.parts.len()).collect::<Vec<_>>() })
}

//! What the host knows of a frame and of a rib, as numbers and as symbols in the same order.

use std::collections::BTreeMap;

use glam::{DAffine3, DMat3, DMat4, DVec3};
use naga::MathFunction;

use crate::algebra::{Graph, Number, Work};
use crate::header::Parameter;
use crate::inline::{Value, parameter_values};
use crate::uniform::Rate;

pub struct FrameInputs<'a> {
    /// To the coordinates that `ftoi4` turns into XYZ2, after dividing by w.
    pub world_to_gs: DMat4,
    /// A vertex is safe if `xyz * guard_scale + w * guard_offset` lies within -w…w.
    pub guard_scale: DVec3,
    pub guard_offset: DVec3,
    pub light_directions: DMat3,
    pub light_colours: DMat3,
    pub ambient: DVec3,
    pub eye: DVec3,
    pub eye_axes: DMat3,
    pub form_centre: DVec3,
    pub form_radius: f64,
    pub parameters: &'a [[f32; 3]],
}

pub struct RibInputs {
    pub matrix: DAffine3,
    /// Turns normals to world space. On an even rib it keeps their length.
    pub normals: DMat3,
    pub surface: DVec3,
}

/// The symbols that fragments do not see.
pub(super) struct Screen {
    pub(super) world_to_gs: Vec<Vec<Number>>,
    pub(super) guard_scale: Vec<Number>,
    pub(super) guard_offset: Vec<Number>,
}

impl FrameInputs<'_> {
    pub(super) fn numbers(&self) -> Vec<f64> {
        let light = |colours: &[f64]| colours.iter().map(|colour| colour.max(0.0)).collect::<Vec<_>>();
        let parts: [&[f64]; 10] = [
            &self.world_to_gs.to_cols_array(),
            &self.guard_scale.to_array(),
            &self.guard_offset.to_array(),
            &self.light_directions.to_cols_array(),
            &light(&self.light_colours.to_cols_array()),
            &light(&self.ambient.to_array()),
            &self.eye.to_array(),
            &self.eye_axes.to_cols_array(),
            &self.form_centre.to_array(),
            &[self.form_radius],
        ];
        parts.concat().into_iter().chain(self.parameters.as_flattened().iter().map(|&it| it.into())).collect()
    }
}

impl RibInputs {
    pub(super) fn numbers(&self) -> [f64; 24] {
        let mut numbers = [0.0; 24];
        self.matrix.write_cols_to_slice(&mut numbers);
        self.normals.write_cols_to_slice(&mut numbers[12..]);
        self.surface.max(DVec3::ZERO).write_to_slice(&mut numbers[21..]);
        numbers
    }
}

/// Hands out a frame's or a rib's inputs in order.
struct Cursor(Rate, usize);

impl Cursor {
    fn vector(&mut self, graph: &mut Graph, count: usize, is_never_negative: bool) -> Vec<Number> {
        self.1 += count;
        graph.inputs(self.0, self.1 - count..self.1, is_never_negative)
    }

    fn matrix(
        &mut self,
        graph: &mut Graph,
        [columns, rows]: [usize; 2],
        is_never_negative: bool,
    ) -> Vec<Vec<Number>> {
        (0..columns).map(|_| self.vector(graph, rows, is_never_negative)).collect()
    }
}

pub(super) fn symbols(
    graph: &mut Graph,
    parameters: &[Parameter],
    is_uneven: bool,
) -> (BTreeMap<String, Value>, Screen) {
    let (mut frame, mut rib) = (Cursor(Rate::Frame, 0), Cursor(Rate::Rib, 0));
    let screen = Screen {
        world_to_gs: frame.matrix(graph, [4, 4], false),
        guard_scale: frame.vector(graph, 3, false),
        guard_offset: frame.vector(graph, 3, false),
    };
    let (matrix, normals) = (rib.matrix(graph, [4, 3], false), rib.matrix(graph, [3, 3], false));
    let [position, normal] = ["position", "normal"].map(|name| graph.work(Work::Given(name), 0..3));
    let point = [position.clone(), graph.number(1.0)].concat();
    let mut world_normal = graph.transform(&normals, &normal);
    if is_uneven {
        world_normal = graph.function(MathFunction::Normalize, &[world_normal]).unwrap_or_default();
    }
    let values = [
        ("object_position", Value::Numbers(position)),
        ("object_normal", Value::Numbers(normal)),
        ("position", Value::Numbers(graph.transform(&matrix, &point))),
        ("normal", Value::Numbers(world_normal)),
        ("surface", Value::Numbers(rib.vector(graph, 3, true))),
        ("rib_centre", Value::Numbers(matrix[3].clone())),
        ("rib_scale", Value::Numbers(graph.function(MathFunction::Length, &matrix[..1]).unwrap_or_default())),
        ("light_directions", Value::matrix(frame.matrix(graph, [3, 3], false))),
        ("light_colours", Value::matrix(frame.matrix(graph, [3, 3], true))),
        ("ambient", Value::Numbers(frame.vector(graph, 3, true))),
        ("eye", Value::Numbers(frame.vector(graph, 3, false))),
        ("eye_axes", Value::matrix(frame.matrix(graph, [3, 3], false))),
        ("form_centre", Value::Numbers(frame.vector(graph, 3, false))),
        ("form_radius", Value::Numbers(frame.vector(graph, 1, true))),
    ];
    let mut all = parameter_values(graph, parameters, frame.1);
    all.extend(values.map(|(name, value)| (name.to_owned(), value)));
    (all, screen)
}

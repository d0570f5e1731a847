//! The VU1 back end: a method as VCL for one vertex, and as formulas for the host.
//!
//! This is for `lifeform-packets`, which puts a loop round the code and lays out memory.

mod emit;
mod inputs;
mod own;
mod sum;
mod table;

use lifeform_vu::Qword;

pub use inputs::{FrameInputs, RibInputs};
pub(crate) use own::check_own_code;
pub use table::Load;

pub use crate::uniform::RIBS_AT_ONCE;

use crate::algebra::{Atom, Graph, NodeId, Number, W, Work};
use crate::error::Fault;
use crate::inline::{Inliner, Value};
use crate::uniform::{Formulas, Rate, Sheet};
use crate::{Method, MethodError};
use emit::Emitter;

/// A float of this size has a whole number of levels in its low bits, which saves an `ftoi0`.
const WHOLE_LEVELS: f64 = 12_582_912.0;
const WHITE: f64 = 255.0;
/// With a texture, the level that leaves a texel as it is.
const UNTINTED: f64 = 128.0;

/// Which of a method's vertex loops to make.
#[derive(Clone, Copy, Debug)]
pub struct Variant {
    /// Whether linear work is folded from one fragment into the next, so that the host does it.
    pub hoists: bool,
    /// Whether the code ends with a `clipw` of the vertex.
    pub clips: bool,
    /// Whether the rib's matrix changes the length of normals.
    pub is_uneven: bool,
}

/// One vertex's work. It reads `position.xyz` and `normal.xyz`, and the registers of `loads`.
#[derive(Debug)]
pub struct VertexCode {
    pub lines: Vec<String>,
    pub loads: Vec<Load>,
    /// The registers whose x, y and z are then the vertex's. Their w is free.
    pub st: Option<String>,
    pub rgbaq: String,
    pub xyz2: String,
    /// For each quadword of constants and of a rib's header, what it holds and whether it uses w.
    pub constants: Vec<(String, bool)>,
    pub header: Vec<(String, bool)>,
    formulas: Formulas,
}

/// A [`VertexCode`]'s formulas, for one frame.
pub struct Worksheet<'a> {
    sheet: Sheet<'a>,
    constant_qwords: usize,
}

impl VertexCode {
    pub fn new(method: &Method, variant: Variant) -> Result<Self, MethodError> {
        let attempt = |efu_choices| lower(method, variant, efu_choices).map_err(|fault| method.error(fault));
        let (mut best, mut choices) = (attempt(0)?, 0);
        // The EFU is slow, but it works beside the other units.
        for choice in (0..best.efu_chances.min(u64::BITS)).map(|bit| 1 << bit) {
            let other = attempt(choices | choice)?;
            if other.cycles < best.cycles {
                (best, choices) = (other, choices | choice);
            }
        }
        Ok(best.code)
    }

    pub fn for_frame(&self, inputs: &FrameInputs) -> Worksheet<'_> {
        Worksheet { sheet: self.formulas.for_frame(&inputs.numbers()), constant_qwords: self.constants.len() }
    }
}

impl Worksheet<'_> {
    pub fn constants(&self) -> Vec<Qword> {
        self.sheet.fours(0).take(self.constant_qwords).map(qword).collect()
    }

    /// Works out the headers of the first [`RIBS_AT_ONCE`] of these ribs.
    pub fn work_out(&mut self, ribs: impl IntoIterator<Item = RibInputs>) {
        let mut ribs = ribs.into_iter().fuse();
        let numbers = [(); RIBS_AT_ONCE].map(|()| ribs.next().map(|rib| rib.numbers()).unwrap_or_default());
        self.sheet.for_ribs(&numbers);
    }

    /// The header of one of the ribs that were last worked out.
    pub fn header(&self, rib: usize) -> impl Iterator<Item = Qword> {
        self.sheet.fours(rib).skip(self.constant_qwords).map(qword)
    }
}

/// VU1 has no NaN, and its bits would be a huge number there.
#[inline]
fn qword(numbers: [f64; 4]) -> Qword {
    numbers
        .map(|number| if number.is_nan() { 0 } else { (number as f32).clamp(f32::MIN, f32::MAX).to_bits() })
}

struct Lowered {
    code: VertexCode,
    /// The work of its busiest unit.
    cycles: usize,
    efu_chances: u32,
}

fn lower(method: &Method, variant: Variant, efu_choices: u64) -> Result<Lowered, Fault> {
    let mut graph = Graph::default();
    graph.efu_choices = efu_choices;
    let (mut values, screen) = inputs::symbols(&mut graph, method.parameters(), variant.is_uneven);
    let mut names = Vec::new();
    for (index, step) in method.steps.iter().enumerate() {
        let input = |(name, _): &(String, String)| match variant.hoists {
            true => values[name].clone(),
            false => values[name].settled(&mut graph),
        };
        let arguments: Vec<Value> = step.inputs.iter().map(input).collect();
        let outputs = match own::call(&mut graph, index, step, &arguments) {
            Some(outputs) => outputs,
            None => match Inliner::new(&method.code, &mut graph).call(step.function, arguments)? {
                Value::Parts(members) if step.returns_struct => members,
                result => vec![result],
            },
        };
        let outputs = step.outputs.iter().map(|(name, _)| name.clone()).zip(outputs);
        values.extend(outputs.inspect(|(name, value)| names.push((name.clone(), value.clone().numbers()))));
    }
    let output = |name: &str| values[name].clone().numbers();

    let point = [output("position"), graph.number(1.0)].concat();
    let projected = graph.transform(&screen.world_to_gs, &point);
    let projected = graph.register(&projected, 0..4);
    let [x, y, z, w] = [0, 1, 2, W].map(|lane| Number::of(Atom { node: projected, lane }));
    let (xyz, w) = ([x, y, z], [w]);
    let pixel = graph.divide(&xyz, &w);
    let xyz2 = graph.unary("ftoi4", &pixel, false);
    let xyz2 = graph.register(&xyz2, 0..3);
    let guard = variant.clips.then(|| {
        let (scaled, offset) =
            (graph.multiply(&xyz, &screen.guard_scale), graph.multiply(&w, &screen.guard_offset));
        let guard = graph.add(&scaled, &offset);
        graph.register(&guard, 0..3)
    });
    let (rgbaq, rounded) =
        levels(&mut graph, &output("colour"), if method.has_texture() { UNTINTED } else { WHITE });
    let st = method.has_texture().then(|| {
        let stq = [output("uv"), graph.number(1.0)].concat();
        graph.node(Work::Sum(stq), 0..3)
    });

    let mut emitter =
        Emitter::new(&graph, &method.steps, [Some(xyz2), Some(rgbaq), st, guard].into_iter().flatten());
    emitter.rounded = Some(rounded);
    names.iter().for_each(|(name, numbers)| emitter.name_numbers(name, numbers));
    let named = [
        (Some(projected), "projected"),
        (guard, "guard"),
        (Some(xyz2), "xyz2"),
        (Some(rgbaq), "rgbaq"),
        (st, "st"),
    ];
    named.into_iter().for_each(|(node, name)| emitter.names.extend(node.map(|node| (node, name.to_owned()))));
    let [xyz2, rgbaq] = [xyz2, rgbaq].map(|node| emitter.register(node));
    let st = st.map(|node| emitter.register(node));
    if let Some(guard) = guard {
        let (guard, projected) = (emitter.register(guard), emitter.register(projected));
        emitter.upper("clipw", 0..3, &[&guard, &format!("{projected}[w]")]);
    }
    let cycles = emitter.cycles();
    let Emitter { lines, table, .. } = emitter;
    let [constants, header] = [Rate::Frame, Rate::Rib].map(|rate| table.contents(rate));
    let formulas = graph.uniforms.formulas(table.uniforms());
    let code = VertexCode { lines, loads: table.loads, st, rgbaq, xyz2, constants, header, formulas };
    Ok(Lowered { code, cycles, efu_chances: graph.efu_chances })
}

/// The colour as RGBAQ takes it, and the sum in which it is rounded. The GIF does not clamp.
fn levels(graph: &mut Graph, colour: &[Number], white: f64) -> (NodeId, NodeId) {
    let is_never_negative = graph.is_never_negative(colour);
    // VU1 rounds down, so half a level is added.
    let levels = graph.line(colour, white, WHOLE_LEVELS + 0.5);
    let rounded = graph.node(Work::Sum(levels), 0..3);
    let mut levels: Vec<Number> = (0..3).map(|lane| Number::of(Atom { node: rounded, lane })).collect();
    if !is_never_negative {
        let black = graph.number(WHOLE_LEVELS);
        levels = graph.max(&levels, &black);
    }
    let most = graph.number(WHOLE_LEVELS + WHITE);
    let levels = graph.min(&levels, &most);
    (graph.register(&levels, 0..3), rounded)
}

//! A fragment's own VCL: how it is spliced in, and the test that holds it to the fragment's WGSL.

use std::collections::BTreeMap;
use std::ops::Range;

use lifeform_vu::isa::{Unit, table::LOWER};
use lifeform_vu::{Floats, Vu};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::emit::Emitter;
use super::table::letters;
use crate::algebra::{Graph, NodeId, Work, are_uniform, usual_lanes};
use crate::error::Fault;
use crate::header::OwnCode;
use crate::inline::{Inliner, Value};
use crate::link::{Code, Step};
use crate::uniform::Rate;

const TRIALS: usize = 200;
/// The sizes of the inputs that are tried, in turn.
const REACHES: [Range<f32>; 4] = [0.0..1.0, -1.0..1.0, 0.0..8.0, -8.0..8.0];
/// Half a level of colour, and more in proportion for larger numbers.
const TOLERANCE: f64 = 0.002;

/// The step's outputs, if VU1 is to run its own code.
pub(super) fn call(graph: &mut Graph, index: usize, step: &Step, arguments: &[Value]) -> Option<Vec<Value>> {
    step.own_code.as_ref()?;
    let arguments: Vec<_> = arguments.iter().cloned().map(Value::numbers).collect();
    if arguments.iter().all(|numbers| are_uniform(numbers)) {
        return None;
    }
    let inputs: Vec<NodeId> = arguments.iter().map(|it| graph.register(it, usual_lanes(it.len()))).collect();
    let output = |(number, (_, ty)): (usize, &(String, String))| {
        Some(Value::Numbers(graph.work(Work::Own(index, inputs.clone(), number), lanes(ty)?)))
    };
    step.outputs.iter().enumerate().map(output).collect()
}

impl Emitter<'_> {
    pub(super) fn own_code(&mut self, index: usize, inputs: &[NodeId]) {
        let (graph, step) = (self.graph, &self.steps[index]);
        let mut registers = BTreeMap::new();
        for ((name, _), &node) in step.inputs.iter().zip(inputs) {
            registers.insert(name.to_lowercase(), self.register(node));
        }
        for (id, node) in graph.nodes.iter().enumerate() {
            if let Work::Own(other, _, output) = node.work
                && other == index
            {
                self.written.insert(id);
                registers.insert(format!("out_{}", step.outputs[output].0.to_lowercase()), self.name(id));
            }
        }
        let lines = step.own_code.iter().flat_map(|code| &code.lines).map(|line| renamed(line, &registers));
        let lines: Vec<String> = lines.filter(|line| !line.is_empty()).collect();
        self.upper_count +=
            lines.iter().filter(|line| !line.starts_with("loi") && lower_unit(line).is_none()).count();
        self.lines.push(format!(".show {}", registers.into_values().collect::<Vec<_>>().join(", ")));
        self.lines.extend(lines.into_iter().chain([".endshow".to_owned()]));
        self.in_q = None;
    }
}

/// Runs a step's own code and its WGSL on the same seeded inputs.
pub(crate) fn check_own_code(code: &Code, step: &Step) -> Result<(), Fault> {
    let Some(own) = &step.own_code else { return Ok(()) };
    let fields = |values: &[(String, String)], prefix: &str| -> Result<Vec<(String, Range<usize>)>, Fault> {
        let unfit =
            |name, ty| (own.line, format!("VCL takes only numbers and vectors, but `{name}` is `{ty}`"));
        values
            .iter()
            .map(|(name, ty)| Ok((format!("{prefix}{name}"), lanes(ty).ok_or_else(|| unfit(name, ty))?)))
            .collect()
    };
    let (inputs, outputs) = (fields(&step.inputs, "")?, fields(&step.outputs, "out_")?);
    let mut vu = Vu::default();
    vu.set_floats(Floats::Exact);
    vu.load(&probe(own, &inputs, &outputs)?);

    let mut graph = Graph::default();
    let symbols = |(at, (_, lanes)): (usize, &(String, Range<usize>))| {
        Value::Numbers(graph.inputs(Rate::Frame, 4 * at + lanes.start..4 * at + lanes.end, false))
    };
    let arguments = inputs.iter().enumerate().map(symbols).collect();
    let results = Inliner::new(code, &mut graph).call(step.function, arguments)?.numbers();
    let formulas = graph.uniforms.formulas(results.iter().map(|number| number.constant));

    let mut rng = ChaCha8Rng::seed_from_u64(0);
    for reach in REACHES.iter().cycle().take(TRIALS) {
        let given: Vec<[f32; 4]> =
            inputs.iter().map(|_| [(); 4].map(|()| rng.random_range(reach.clone()))).collect();
        given.iter().zip(vu.data_mut()).for_each(|(numbers, qword)| *qword = numbers.map(f32::to_bits));
        vu.start(Default::default());
        while vu.is_running() && vu.step().is_ok() {}
        let stored = |at: usize, lane: usize| f32::from_bits(vu.data()[at][lane]);
        for (at, (name, lanes)) in inputs.iter().enumerate() {
            if lanes.clone().any(|lane| stored(at, lane) != given[at][lane]) {
                return Err((own.line, format!("this VCL changes its input `{name}`")));
            }
        }
        let numbers: Vec<f64> = given.as_flattened().iter().map(|&number| number.into()).collect();
        let sheet = formulas.for_frame(&numbers);
        let places = (inputs.len()..)
            .zip(&outputs)
            .flat_map(|(at, (name, lanes))| lanes.clone().map(move |lane| (at, name, lane)));
        for ((at, name, lane), expected) in places.zip(sheet.results(0)) {
            let actual = stored(at, lane);
            let is_close = (f64::from(actual) - expected).abs() <= TOLERANCE * (1.0 + expected.abs());
            if expected.is_finite() && !is_close {
                let shown = inputs
                    .iter()
                    .zip(&given)
                    .map(|((name, lanes), it)| format!("{name} = {:?}", &it[lanes.clone()]));
                let (field, shown) = (letters([lane]), shown.collect::<Vec<_>>().join(", "));
                let cause = format!(
                    "this VCL gives {actual} for `{name}.{field}`, but the WGSL gives {}, with {shown}",
                    expected as f32
                );
                return Err((own.line, cause));
            }
        }
    }
    Ok(())
}

/// A program that loads the inputs from address 0 on, and stores them back with the outputs behind.
fn probe(
    own: &OwnCode,
    inputs: &[(String, Range<usize>)],
    outputs: &[(String, Range<usize>)],
) -> Result<Vec<u64>, Fault> {
    let is_plain = |line: &String| {
        let code = line.split(';').next().unwrap_or_default();
        let reaches_out = matches!(lower_unit(line), Some(Unit::Branch | Unit::LoadStore | Unit::External));
        !reaches_out && !code.starts_with(['.', '-', '#', '=']) && !code.contains(':')
    };
    if let Some(at) = own.lines.iter().position(|line| !is_plain(line)) {
        return Err((
            own.line + 1 + at,
            "a fragment's VCL is only arithmetic: no labels, directives, branches or memory".to_owned(),
        ));
    }
    let access = |mnemonic: &'static str| {
        move |(at, (name, lanes)): (usize, &(String, Range<usize>))| {
            format!("{mnemonic}.{} {name}, {at}(vi00)", letters(lanes.clone()))
        }
    };
    let mut lines =
        [".syntax new", ".init_vf_all", ".init_vi_all", "--enter", "--endenter"].map(str::to_owned).to_vec();
    lines.extend(inputs.iter().enumerate().map(access("lq")));
    let before = lines.len();
    lines.extend(own.lines.iter().cloned());
    lines.extend(
        inputs.iter().chain(outputs).enumerate().map(access("sq")).chain(["--exit\n--endexit".to_owned()]),
    );
    let fault = |error: &lifeform_vcl::Diagnostic| {
        let within = error.line.checked_sub(before).filter(|&within| within <= own.lines.len());
        (own.line + within.unwrap_or(0), error.cause.replace("is read here, but may not have been", "is not"))
    };
    let compiled = lifeform_vcl::compile(&lines.join("\n"), &Default::default())
        .map_err(|it| fault(&it.diagnostics()[0]))?;
    let program =
        lifeform_vu::assemble(compiled.vsm()).map_err(|it| (own.line, it.diagnostics()[0].cause.clone()))?;
    Ok(program.pairs().to_vec())
}

fn lanes(ty: &str) -> Option<Range<usize>> {
    ["f32", "vec2f", "vec3f", "vec4f"].iter().position(|&known| known == ty).map(|at| usual_lanes(at + 1))
}

fn lower_unit(line: &str) -> Option<Unit> {
    let mnemonic = line.split([' ', '\t', '.']).next()?;
    LOWER.iter().find(|row| row.mnemonic.eq_ignore_ascii_case(mnemonic)).map(|row| row.unit)
}

/// A line with its operands' names changed, and with no comment.
fn renamed(line: &str, registers: &BTreeMap<String, String>) -> String {
    let code = line.split(';').next().unwrap_or_default().trim();
    let Some((mnemonic, operands)) = code.split_once([' ', '\t']) else { return code.to_owned() };
    let rename = |operand: &str| {
        let (name, field) = operand.split_at(operand.find('[').unwrap_or(operand.len()));
        registers
            .get(&name.trim().to_lowercase())
            .map_or_else(|| operand.to_owned(), |name| format!("{name}{field}"))
    };
    format!(
        "{mnemonic:<11} {}",
        operands.split(',').map(str::trim).map(rename).collect::<Vec<_>>().join(", ")
    )
}

//! The wgpu back end: the method's own text, and a function that calls its chain.

use std::collections::BTreeMap;

use crate::header::{MOST_PARAMETERS, Parameter};
use crate::link::{Code, INPUTS, Step};

pub(crate) fn shader(code: &Code, parameters: &[Parameter], steps: &[Step], has_texture: bool) -> String {
    let mut values: BTreeMap<&str, String> =
        INPUTS.iter().map(|&(name, _)| (name, format!("lifeform_inputs.{name}"))).collect();
    for (index, parameter) in parameters.iter().enumerate() {
        values
            .insert(&parameter.name, format!("lifeform_parameters[{index}].{}", &"xyz"[..parameter.count()]));
    }
    let mut calls = String::new();
    for (index, step) in steps.iter().enumerate() {
        let arguments: Vec<&str> =
            step.inputs.iter().map(|(name, _)| values[name.as_str()].as_str()).collect();
        calls += &format!("    let lifeform_{index} = {}({});\n", step.name, arguments.join(", "));
        for (name, _) in &step.outputs {
            let member = if step.returns_struct { format!(".{name}") } else { String::new() };
            values.insert(name, format!("lifeform_{index}{member}"));
        }
    }
    let members: String = INPUTS.iter().map(|(name, ty)| format!("    {name}: {ty},\n")).collect();
    let uv = if has_texture { &values["uv"] } else { "vec2f()" };
    format!(
        "{}\n\nstruct LifeformInputs {{\n{members}}}\n\n\
         struct LifeformOutputs {{ position: vec3f, colour: vec3f, uv: vec2f }}\n\n\
         @group(0) @binding(1) var<uniform> lifeform_parameters: array<vec4f, {MOST_PARAMETERS}>;\n\n\
         fn lifeform_shade(lifeform_inputs: LifeformInputs) -> LifeformOutputs {{\n\
         {calls}    return LifeformOutputs({}, {}, {uv});\n}}\n",
        code.text, values["position"], values["colour"]
    )
}

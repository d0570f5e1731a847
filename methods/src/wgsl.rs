//! The wgpu back end: the method's own text, and a function that calls each of its chains.

use std::collections::BTreeMap;

use crate::header::{MOST_PARAMETERS, Parameter};
use crate::link::{Code, INPUTS, Step};
use crate::passes::{FINISH_INPUTS, PIXEL_INPUTS, Passes};

type Inputs<'a> = &'a [(&'a str, &'a str)];

pub(crate) fn shader(
    code: &Code,
    parameters: &[Parameter],
    steps: &[Step],
    passes: &Passes,
    has_texture: bool,
) -> String {
    let (calls, values) = call(&INPUTS, parameters, steps);
    let uv = if has_texture { &values["uv"] } else { "vec2f()" };
    let mut text = format!(
        "{}\n\n{}{}{}struct LifeformOutputs {{ position: vec3f, colour: vec3f, uv: vec2f }}\n\n\
         @group(0) @binding(1) var<uniform> lifeform_parameters: array<vec4f, {MOST_PARAMETERS}>;\n\n\
         fn lifeform_shade(lifeform_inputs: LifeformInputs) -> LifeformOutputs {{\n\
         {calls}    return LifeformOutputs({}, {}, {uv});\n}}\n",
        code.text,
        declare("LifeformInputs", &INPUTS),
        declare("LifeformPixel", PIXEL_INPUTS),
        declare("LifeformImage", FINISH_INPUTS),
        values["position"],
        values["colour"]
    );
    let over = "mix(lifeform_inputs.backdrop, lifeform_inputs.picture, lifeform_inputs.coverage)";
    for (result, argument, inputs, steps, otherwise) in [
        ("radiance", "LifeformPixel", PIXEL_INPUTS, &passes.pixel, "vec3f()"),
        ("glare", "LifeformImage", FINISH_INPUTS, &passes.glare, "vec3f()"),
        ("picture", "LifeformImage", FINISH_INPUTS, &passes.finish, over),
    ] {
        let (calls, values) = call(inputs, parameters, steps.as_deref().unwrap_or_default());
        let value = if steps.is_some() { &values[result] } else { otherwise };
        text += &format!(
            "\nfn lifeform_{result}(lifeform_inputs: {argument}) -> vec3f {{\n{calls}    return {value};\n}}\n"
        );
    }
    text
}

fn declare(name: &str, inputs: Inputs<'_>) -> String {
    let members: String = inputs.iter().map(|(name, ty)| format!("    {name}: {ty},\n")).collect();
    format!("struct {name} {{\n{members}}}\n\n")
}

/// The statements that run a chain, and the expression that each name then stands for.
fn call<'a>(
    inputs: Inputs<'a>,
    parameters: &'a [Parameter],
    steps: &'a [Step],
) -> (String, BTreeMap<&'a str, String>) {
    let mut values: BTreeMap<&str, String> =
        inputs.iter().map(|&(name, _)| (name, format!("lifeform_inputs.{name}"))).collect();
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
    (calls, values)
}

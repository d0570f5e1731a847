// What is passed to the pixels of a method with no texture.

struct LifeformShaded {
    @builtin(position) position: vec4f,
    // The GS does not correct colour for perspective.
    @location(0) @interpolate(linear) colour: vec3f,
}

fn lifeform_emit(inputs: LifeformInputs) -> LifeformShaded {
    let shaded = lifeform_shade(inputs);
    let colour = clamp(shaded.colour, vec3f(0.0), vec3f(1.0));
    return LifeformShaded(lifeform_clip_position(shaded.position), colour);
}

@fragment
fn lifeform_fill(shaded: LifeformShaded) -> @location(0) vec4f {
    return vec4f(shaded.colour, 1.0);
}

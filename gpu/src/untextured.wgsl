// The entry points for a method with no texture.

struct LifeformShaded {
    @builtin(position) position: vec4f,
    // The GS does not correct colour for perspective.
    @location(0) @interpolate(linear) colour: vec3f,
}

@vertex
fn lifeform_vertex(@location(0) position: vec3f, @location(1) normal: vec3f, rib: LifeformRib) -> LifeformShaded {
    let shaded = lifeform_shade(lifeform_gather(position, normal, rib));
    let colour = clamp(shaded.colour, vec3f(0.0), vec3f(1.0));
    return LifeformShaded(lifeform_clip_position(shaded.position), colour);
}

@fragment
fn lifeform_fill(shaded: LifeformShaded) -> @location(0) vec4f {
    return vec4f(shaded.colour, 1.0);
}

// What is passed to the pixels of a method with a texture.

struct LifeformShaded {
    @builtin(position) position: vec4f,
    // The GS corrects neither colour nor UV for perspective.
    @location(0) @interpolate(linear) colour: vec3f,
    @location(1) @interpolate(linear) uv: vec2f,
}

@group(1) @binding(0) var lifeform_texels: texture_2d<f32>;
@group(1) @binding(1) var lifeform_sampler: sampler;

// The GS multiplies a texel by a byte in which 128 stands for one.
const lifeform_brightest = vec3f(255.0 / 128.0);

fn lifeform_emit(inputs: LifeformInputs) -> LifeformShaded {
    let shaded = lifeform_shade(inputs);
    let colour = clamp(shaded.colour, vec3f(0.0), lifeform_brightest);
    return LifeformShaded(lifeform_clip_position(shaded.position), colour, shaded.uv);
}

@fragment
fn lifeform_fill(shaded: LifeformShaded) -> @location(0) vec4f {
    let texel = textureSampleLevel(lifeform_texels, lifeform_sampler, shaded.uv, 0.0);
    return vec4f(texel.rgb * shaded.colour, 1.0);
}

// Plain, with a highlight from each light.
//! chain: facing, light, paint, shine -> colour
//! param gloss: f32 = 0.6 in 0..2 "Gloss"
//! param sharpness: f32 = 18 in 2..80 "Sharpness"

// Blinn's highlight. The eye is taken to be far off, so the halfway directions change only per frame.
fn shine(
    colour: vec3f, normal: vec3f, light_directions: mat3x3f, light_colours: mat3x3f, eye_axes: mat3x3f,
    gloss: f32, sharpness: f32,
) -> vec3f {
    var halfway: mat3x3f;
    for (var n = 0; n < 3; n++) {
        halfway[n] = normalize(light_directions[n] + eye_axes[2]);
    }
    let glint = pow(max(normal * halfway, vec3f(1e-4)), vec3f(sharpness));
    return colour + gloss * (light_colours * glint);
}

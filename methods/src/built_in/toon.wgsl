// Flat bands of light, and an inked outline. A texture keeps their edges sharp within a triangle.
//! chain: eye_normal, cel
//! texture: bands
//! param steps: f32 = 3 in 2..6 "Bands"
//! param shadow: colour = 0.42, 0.38, 0.55 "Shadow colour"
//! param outline: f32 = 0.25 in 0..0.7 "Outline"

struct Cel { colour: vec3f, uv: vec2f }

// Across the texture is how lit the surface is, and down it how much it faces the eye.
fn cel(surface: vec3f, normal: vec3f, eye_normal: vec3f, light_directions: mat3x3f) -> Cel {
    return Cel(surface, vec2f(dot(normal, light_directions[0]), eye_normal.z) * 0.5 + 0.5);
}

fn bands(uv: vec2f, steps: f32, shadow: vec3f, outline: f32) -> vec3f {
    let count = round(steps);
    let level = saturate(floor(saturate(uv.x * 1.6 - 0.6) * count) / (count - 1.0));
    let ink = smoothstep(outline - 0.04, outline + 0.04, uv.y * 2.0 - 1.0);
    return mix(shadow, vec3f(1.0), level) * mix(0.15, 1.0, ink);
}

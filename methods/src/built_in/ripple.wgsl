// Waves spread from the form's centre. They swell the surface, and tilt its normals.
//! chain: turns, wave, swell, facing, light, paint
//! param depth: f32 = 0.35 in 0..1.5 "Depth"
//! param waves: f32 = 9 in 0..30 "Waves"
//! param phase: f32 = 0 in 0..1 "Phase"
//! reach: depth

struct Turns { turns: vec2f, outward: vec3f }
struct Swell { position: vec3f, normal: vec3f }

// The wave's height follows the first number, and its slope the second.
fn turns(position: vec3f, form_centre: vec3f, form_radius: f32, waves: f32, phase: f32) -> Turns {
    let offset = (position - form_centre) / form_radius;
    return Turns(length(offset) * waves + vec2f(1.0, 1.25) - phase, offset);
}

// Close to the cosine of a number of whole turns.
fn wave(turns: vec2f) -> vec2f {
    let u = abs(fract(abs(turns)) - 0.5);
    return u * u * (24.0 - 32.0 * u) - 1.0;
}

/*! vcl wave
    abs.xy   u, turns
    ftoi0.xy whole, u
    itof0.xy whole, whole
    loi      0.5
    sub.xy   acc, u, i
    msub.xy  u, whole, vf00[w]
    abs.xy   u, u
    mul.xy   square, u, u
    mul.xy   cube, square, u
    sub.xy   acc, vf00, vf00[w]
    loi      24
    madd.xy  acc, square, i
    loi      32
    msub.xy  out_wave, cube, i
*/

fn swell(position: vec3f, normal: vec3f, outward: vec3f, wave: vec2f, rib_scale: f32, depth: f32) -> Swell {
    let tilt = outward * (wave.y * depth * -2.0);
    return Swell(position + normal * (wave.x * depth * rib_scale), normalize(normal + tilt));
}

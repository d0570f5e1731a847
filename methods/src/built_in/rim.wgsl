// Plain, with light caught along the outline.
//! chain: facing, light, paint, to_eye, halo -> colour
//! param tint: colour = 0.55, 0.8, 1 "Rim colour"
//! param strength: f32 = 0.9 in 0..3 "Strength"
//! param shade: f32 = 0.75 in 0..1 "Body brightness"

fn halo(colour: vec3f, normal: vec3f, to_eye: vec3f, tint: vec3f, strength: f32, shade: f32) -> vec3f {
    let edge = 1.0 - abs(dot(normal, to_eye));
    return colour * shade + tint * strength * pow(edge, 3.0);
}

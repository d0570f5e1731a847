//! chain: facing, light, swell -> position, skin
//! pixel: glow -> radiance
//! finish: over, swap
//! param gain: f32 = 0.5 in 0..2 "Gain"
//! param ink: colour = 1, 0, 0 "Ink"
//! param shift: vec3f = 0, 0, 0 in -1..1 "Shift"
//! texture: "method-1.png"
//! reach: 2

struct Skin { colour: vec3f, uv: vec2f }

fn swell(position: vec3f, shift: vec3f, rib_scale: f32) -> vec3f { return position + shift * rib_scale; }

// Enough light falls everywhere for this to be `gain`.
fn skin(light: vec3f, gain: f32, normal: vec3f) -> Skin {
    return Skin(min(light + 1.0, vec3f(1.0)) * gain, normal.xy * 0.5 + 0.5);
}

fn glow(ink: vec3f) -> vec3f { return ink; }

fn swap(picture: vec3f) -> vec3f { return picture.yxz; }

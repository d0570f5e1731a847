// Takes its shading from a picture of a lit ball. Name a PNG as the texture to use your own.
//! chain: eye_normal, look_up
//! texture: ball
//! param tinting: f32 = 0.7 in 0..1 "Rib colour"
//! param sky: colour = 0.75, 0.87, 1 "Sky"
//! param ground: colour = 0.42, 0.27, 0.16 "Ground"
//! param polish: f32 = 0.7 in 0..1 "Polish"

struct LookUp { colour: vec3f, uv: vec2f }

fn look_up(eye_normal: vec3f, surface: vec3f, tinting: f32) -> LookUp {
    return LookUp(mix(vec3f(1.0), surface * 1.5, tinting), eye_normal.xy * vec2f(0.49, -0.49) + 0.5);
}

// Polished metal under a sky and one lamp.
fn ball(uv: vec2f, sky: vec3f, ground: vec3f, polish: f32) -> vec3f {
    let across = (uv - 0.5) * vec2f(2.0, -2.0);
    let normal = vec3f(across, sqrt(max(1.0 - dot(across, across), 0.0)));
    let mirrored = reflect(vec3f(0.0, 0.0, -1.0), normal);
    let blur = mix(0.9, 0.1, polish);
    let above = smoothstep(-blur, blur, mirrored.y);
    let world = mix(ground * (0.5 - 0.7 * mirrored.y), sky * (0.9 - 0.35 * mirrored.y), above);
    let lamp = max(dot(mirrored, normalize(vec3f(-0.5, 0.65, 0.6))), 0.0);
    return world + pow(lamp, mix(3.0, 14.0, polish)) * 0.8;
}

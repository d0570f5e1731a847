// What every pass knows about the sample in hand. Places are in unit space, where the form's bounding
// ball lies at the origin with a radius of 1.

struct LifeformSample {
    // To the pixels of the viewport.
    to_raster: mat4x4f,
    // From a pixel of the picture to the direction through it.
    rays: mat3x3f,
    eye: vec3f,
    floor: f32,
    viewport: vec2f,
    tile_corner: vec2f,
    picture: vec2f,
    index: f32,
    count: f32,
    background: vec3f,
    ground: f32,
    key_axes: mat3x3f,
    // Centre, radius and layer, from the finest. The last is the whole form.
    cascades: array<vec4f, 5>,
    sky_axes: array<mat3x3f, 16>,
    key_side: f32,
    // The tangent of the key light's angular radius.
    key_width: f32,
    sky_side: f32,
    // Each is 0 or 1.
    is_transparent: f32,
    dither: f32,
    viewport_corner: vec2f,
}

@group(0) @binding(2) var<uniform> lifeform_sample: LifeformSample;

@vertex
fn lifeform_cover(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
    return vec4f(f32(corner & 1u) * 4.0 - 1.0, f32(corner >> 1u) * 4.0 - 1.0, 0.0, 1.0);
}

// From 0 to 1. Neighbours differ as much as they can, and so do a pixel's samples.
fn lifeform_noise(in_tile: vec2f, index: f32) -> vec2f {
    let pixel = vec2u(in_tile + lifeform_sample.tile_corner);
    let turns = pixel.x * vec2u(3242174889u, 2447445413u) + pixel.y * vec2u(2447445413u, 1779033703u)
        + u32(index) * vec2u(2654435769u, 3144134277u);
    return vec2f(turns >> vec2u(8u)) / 16777216.0;
}

// A direction is stored as a point of an octahedron, unfolded to a square.
fn lifeform_fold(square: vec2f, is_behind: bool) -> vec2f {
    return select(square, (1.0 - abs(square.yx)) * select(vec2f(-1.0), vec2f(1.0), square >= vec2f()), is_behind);
}

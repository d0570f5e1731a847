// The `plain` look: three parallel lights and ambient, at each vertex, on sRGB values.

struct Frame {
    world_to_raster: mat4x4f,
    // Columns are directions towards the lights, in world space.
    light_directions: mat3x3f,
    light_colours: mat3x3f,
    ambient: vec3f,
    size: vec2f,
}

struct Rib {
    @location(2) row_x: vec4f,
    @location(3) row_y: vec4f,
    @location(4) row_z: vec4f,
    @location(5) colour: vec3f,
    @location(6) normal_scale: f32,
}

struct Shaded {
    @builtin(position) position: vec4f,
    // The GS does not correct colour for perspective.
    @location(0) @interpolate(linear) colour: vec3f,
}

@group(0) @binding(0) var<uniform> frame: Frame;

// The GS holds positions in sixteenths of a pixel, within about this many pixels of the picture.
const SUBPIXELS: f32 = 16.0;
const GUARD_BAND: f32 = 4096.0;

fn snap_to_subpixels(raster: vec4f) -> vec2f {
    let pixel = raster.xy / raster.w;
    let snapped = floor(pixel * SUBPIXELS + 0.5) / SUBPIXELS;
    return select(raster.xy, snapped * raster.w, raster.w > 0.0 && all(abs(pixel) < vec2f(GUARD_BAND)));
}

// The matrix of cofactors turns normals correctly under any scale.
fn world_normal(rib: Rib, normal: vec3f) -> vec3f {
    let x = rib.row_x.xyz * rib.normal_scale;
    let y = rib.row_y.xyz * rib.normal_scale;
    let z = rib.row_z.xyz * rib.normal_scale;
    return normalize(normal * mat3x3f(cross(y, z), cross(z, x), cross(x, y))) * sign(rib.normal_scale);
}

@vertex
fn place_and_light(@location(0) position: vec3f, @location(1) normal: vec3f, rib: Rib) -> Shaded {
    let world = vec4f(position, 1.0) * mat3x4f(rib.row_x, rib.row_y, rib.row_z);
    let raster = frame.world_to_raster * vec4f(world, 1.0);
    let clip = (snap_to_subpixels(raster) * 2.0 / frame.size - raster.w) * vec2f(1.0, -1.0);

    let facing = max(world_normal(rib, normal) * frame.light_directions, vec3f(0.0));
    let colour = rib.colour * (frame.light_colours * facing + frame.ambient);
    return Shaded(vec4f(clip, raster.zw), min(colour, vec3f(1.0)));
}

@fragment
fn fill(shaded: Shaded) -> @location(0) vec4f {
    return vec4f(shaded.colour, 1.0);
}

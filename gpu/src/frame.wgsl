// What goes round a method's `lifeform_shade`: it places a rib's vertex, and then puts it on the screen.
// Every name here starts with `lifeform`, so none can clash with the method's own.

struct LifeformFrame {
    world_to_raster: mat4x4f,
    // Columns are directions towards the lights, in world space.
    light_directions: mat3x3f,
    light_colours: mat3x3f,
    eye_axes: mat3x3f,
    ambient: vec3f,
    eye: vec3f,
    form_centre: vec3f,
    form_radius: f32,
    size: vec2f,
}

struct LifeformRib {
    @location(2) row_x: vec4f,
    @location(3) row_y: vec4f,
    @location(4) row_z: vec4f,
    @location(5) colour: vec3f,
    @location(6) normal_scale: f32,
}

@group(0) @binding(0) var<uniform> lifeform_frame: LifeformFrame;

// The matrix of cofactors turns normals correctly under any scale.
fn lifeform_world_normal(rib: LifeformRib, normal: vec3f) -> vec3f {
    let x = rib.row_x.xyz * rib.normal_scale;
    let y = rib.row_y.xyz * rib.normal_scale;
    let z = rib.row_z.xyz * rib.normal_scale;
    return normalize(normal * mat3x3f(cross(y, z), cross(z, x), cross(x, y))) * sign(rib.normal_scale);
}

// The driver drops whatever the method does not read.
fn lifeform_gather(position: vec3f, normal: vec3f, rib: LifeformRib) -> LifeformInputs {
    var inputs: LifeformInputs;
    inputs.object_position = position;
    inputs.object_normal = normal;
    inputs.position = vec4f(position, 1.0) * mat3x4f(rib.row_x, rib.row_y, rib.row_z);
    inputs.normal = lifeform_world_normal(rib, normal);
    inputs.surface = rib.colour;
    inputs.rib_centre = vec3f(rib.row_x.w, rib.row_y.w, rib.row_z.w);
    inputs.rib_scale = length(vec3f(rib.row_x.x, rib.row_y.x, rib.row_z.x));
    inputs.light_directions = lifeform_frame.light_directions;
    inputs.light_colours = lifeform_frame.light_colours;
    inputs.ambient = lifeform_frame.ambient;
    inputs.eye = lifeform_frame.eye;
    inputs.eye_axes = lifeform_frame.eye_axes;
    inputs.form_centre = lifeform_frame.form_centre;
    inputs.form_radius = lifeform_frame.form_radius;
    return inputs;
}

// The GS holds positions in sixteenths of a pixel. Beyond the largest picture they are left alone.
const lifeform_subpixels: f32 = 16.0;
const lifeform_guard_band: f32 = 32768.0;

fn lifeform_snap_to_subpixels(raster: vec4f) -> vec2f {
    let pixel = raster.xy / raster.w;
    let snapped = floor(pixel * lifeform_subpixels + 0.5) / lifeform_subpixels;
    let is_held = raster.w > 0.0 && all(abs(pixel) < vec2f(lifeform_guard_band));
    return select(raster.xy, snapped * raster.w, is_held);
}

fn lifeform_clip_position(world: vec3f) -> vec4f {
    let raster = lifeform_frame.world_to_raster * vec4f(world, 1.0);
    let clip = lifeform_snap_to_subpixels(raster) * 2.0 / lifeform_frame.size - raster.w;
    return vec4f(clip * vec2f(1.0, -1.0), raster.zw);
}

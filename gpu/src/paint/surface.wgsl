// Draws the ribs: into a depth map, or as a record of the surface at each pixel.

struct LifeformPlaced {
    @location(2) row_x: vec4f,
    @location(3) row_y: vec4f,
    @location(4) row_z: vec4f,
    @location(5) substance: vec3u,
}

// A triangle's corners on the rib, and their normals.
struct LifeformCorners {
    @location(0) a: vec3f,
    @location(1) normal_a: vec3f,
    @location(6) b: vec3f,
    @location(7) normal_b: vec3f,
    @location(8) c: vec3f,
    @location(9) normal_c: vec3f,
}

// The rasteriser's own interpolation rounds differently in each tile, which is enough to change which of
// two ribs is in front where they meet. So a pixel is given its whole triangle. Each `place` is in unit
// space, and each `raster` is x, y and w.
struct LifeformTriangle {
    @builtin(position) clip: vec4f,
    @location(0) @interpolate(flat) raster_a: vec3f,
    @location(1) @interpolate(flat) raster_b: vec3f,
    @location(2) @interpolate(flat) raster_c: vec3f,
    @location(3) @interpolate(flat) place_a: vec3f,
    @location(4) @interpolate(flat) place_b: vec3f,
    @location(5) @interpolate(flat) place_c: vec3f,
    // Each holds a corner's normal, and then its place on the rib, in halves of words.
    @location(6) @interpolate(flat) packed_a: vec3u,
    @location(7) @interpolate(flat) packed_b: vec3u,
    @location(8) @interpolate(flat) packed_c: vec3u,
    @location(9) @interpolate(flat) substance: vec3u,
}

struct LifeformRecord {
    @location(0) place_and_normal: vec4u,
    @location(1) substance: vec4u,
    @builtin(frag_depth) depth: f32,
}

@group(0) @binding(3) var<uniform> lifeform_projection: mat4x4f;

// Coarser than any rasteriser's grid, so that a tile's offset cannot change how a vertex is rounded.
const lifeform_grid = 64.0;

fn lifeform_in_unit_space(on_rib: vec3f, rib: LifeformPlaced) -> vec4f {
    return vec4f(vec4f(on_rib, 1.0) * mat3x4f(rib.row_x, rib.row_y, rib.row_z), 1.0);
}

@vertex
fn lifeform_cast(@location(0) on_rib: vec3f, rib: LifeformPlaced) -> @builtin(position) vec4f {
    return lifeform_projection * lifeform_in_unit_space(on_rib, rib);
}

fn lifeform_raster(place: vec4f) -> vec3f {
    let raster = (lifeform_sample.to_raster * place).xyw;
    let snapped = round(raster.xy / raster.z * lifeform_grid) / lifeform_grid * raster.z;
    return vec3f(select(raster.xy, snapped, raster.z > 0.01), raster.z);
}

fn lifeform_pack(turned: vec3f, on_rib: vec3f) -> vec3u {
    let normal = turned * inverseSqrt(max(dot(turned, turned), 1e-30));
    return vec3u(pack2x16snorm(normal.xy), pack2x16snorm(vec2f(normal.z, on_rib.x)), pack2x16snorm(on_rib.yz));
}

fn lifeform_unpack(packed: vec3u) -> mat2x3f {
    let middle = unpack2x16snorm(packed.y);
    return mat2x3f(vec3f(unpack2x16snorm(packed.x), middle.x), vec3f(middle.y, unpack2x16snorm(packed.z)));
}

@vertex
fn lifeform_place(corners: LifeformCorners, rib: LifeformPlaced) -> LifeformTriangle {
    let a = lifeform_in_unit_space(corners.a, rib);
    let b = lifeform_in_unit_space(corners.b, rib);
    let c = lifeform_in_unit_space(corners.c, rib);
    let raster = lifeform_raster(a);
    let clip = (raster.xy * 2.0 / lifeform_sample.viewport - raster.z) * vec2f(1.0, -1.0);

    // The matrix of cofactors turns normals correctly under any scale.
    let scale = 1.0 / (length(rib.row_x.xyz) + length(rib.row_y.xyz) + length(rib.row_z.xyz));
    let x = rib.row_x.xyz * scale;
    let y = rib.row_y.xyz * scale;
    let z = rib.row_z.xyz * scale;
    let turn = mat3x3f(cross(y, z), cross(z, x), cross(x, y)) * select(1.0, -1.0, dot(x, cross(y, z)) < 0.0);
    return LifeformTriangle(
        vec4f(clip, lifeform_sample.to_raster[3].z, raster.z),
        raster, lifeform_raster(b), lifeform_raster(c),
        a.xyz, b.xyz, c.xyz,
        lifeform_pack(corners.normal_a * turn, corners.a),
        lifeform_pack(corners.normal_b * turn, corners.b),
        lifeform_pack(corners.normal_c * turn, corners.c),
        rib.substance,
    );
}

fn lifeform_recorded(place: vec3f, normal: vec3f, on_rib: vec3f, substance: vec3u, w: f32) -> LifeformRecord {
    let square = normal.xy / max(dot(abs(normal), vec3f(1.0)), 1e-20);
    return LifeformRecord(
        vec4u(bitcast<vec3u>(place), pack2x16snorm(lifeform_fold(square, normal.z < 0.0))),
        vec4u(pack2x16snorm(on_rib.xy), pack2x16snorm(vec2f(on_rib.z, 0.0)) | substance.x, substance.yz),
        saturate(lifeform_sample.to_raster[3].z / w),
    );
}

@fragment
fn lifeform_record(it: LifeformTriangle) -> LifeformRecord {
    // A corner's share is the area that the other two make with the pixel.
    let pixel = it.clip.xy + lifeform_sample.tile_corner - lifeform_sample.viewport_corner;
    let w = vec3f(it.raster_a.z, it.raster_b.z, it.raster_c.z);
    let x = vec3f(it.raster_a.x, it.raster_b.x, it.raster_c.x) - pixel.x * w;
    let y = vec3f(it.raster_a.y, it.raster_b.y, it.raster_c.y) - pixel.y * w;
    let areas = abs(cross(x, y)) + 1e-20;
    let shares = areas / (areas.x + areas.y + areas.z);

    let place = mat3x3f(it.place_a, it.place_b, it.place_c) * shares;
    let blended = lifeform_unpack(it.packed_a) * shares.x + lifeform_unpack(it.packed_b) * shares.y
        + lifeform_unpack(it.packed_c) * shares.z;
    // The back of an open surface has the normals of its front.
    let face = cross((it.place_b - it.place_a) * 1e4, (it.place_c - it.place_a) * 1e4);
    let facing = dot(face, blended[0]) * sign(dot(face, lifeform_sample.eye - place));
    let normal = select(blended[0], -blended[0], facing < -0.3 * length(face));
    return lifeform_recorded(place, normal, blended[1], it.substance, dot(w, shares));
}

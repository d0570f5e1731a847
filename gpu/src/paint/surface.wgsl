// Draws the ribs: into a depth map, or as a record of the surface at each pixel.

struct LifeformPlaced {
    @location(2) row_x: vec4f,
    @location(3) row_y: vec4f,
    @location(4) row_z: vec4f,
    @location(5) substance: vec3u,
}

struct LifeformPoint {
    @builtin(position) clip: vec4f,
    @location(0) place: vec3f,
    @location(1) normal: vec3f,
    @location(2) on_rib: vec3f,
    @location(3) @interpolate(flat) substance: vec3u,
}

struct LifeformRecord {
    @location(0) place_and_normal: vec4u,
    @location(1) substance: vec4u,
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

@vertex
fn lifeform_place(@location(0) on_rib: vec3f, @location(1) normal: vec3f, rib: LifeformPlaced) -> LifeformPoint {
    let place = lifeform_in_unit_space(on_rib, rib);
    let raster = lifeform_sample.to_raster * place;
    let snapped = select(raster.xy, round(raster.xy / raster.w * lifeform_grid) / lifeform_grid * raster.w, raster.w > 0.01);
    let clip = (snapped * 2.0 / lifeform_sample.viewport - raster.w) * vec2f(1.0, -1.0);

    // The matrix of cofactors turns normals correctly under any scale.
    let scale = 1.0 / (length(rib.row_x.xyz) + length(rib.row_y.xyz) + length(rib.row_z.xyz));
    let x = rib.row_x.xyz * scale;
    let y = rib.row_y.xyz * scale;
    let z = rib.row_z.xyz * scale;
    let turned = normal * mat3x3f(cross(y, z), cross(z, x), cross(x, y));
    let outward = select(1.0, -1.0, dot(x, cross(y, z)) < 0.0) * inverseSqrt(max(dot(turned, turned), 1e-30));
    return LifeformPoint(vec4f(clip, raster.zw), place.xyz, turned * outward, on_rib, rib.substance);
}

@fragment
fn lifeform_record(point: LifeformPoint) -> LifeformRecord {
    // The back of an open surface has the normals of its front.
    let face = cross(dpdy(point.place) * 1e4, dpdx(point.place) * 1e4);
    let normal = select(point.normal, -point.normal, dot(face, point.normal) < -0.3 * length(face));
    let square = normal.xy / max(dot(abs(normal), vec3f(1.0)), 1e-20);
    return LifeformRecord(
        vec4u(bitcast<vec3u>(point.place), pack2x16snorm(lifeform_fold(square, normal.z < 0.0))),
        vec4u(
            pack2x16snorm(point.on_rib.xy),
            pack2x16snorm(vec2f(point.on_rib.z, 0.0)) | point.substance.x,
            point.substance.yz,
        ),
    );
}

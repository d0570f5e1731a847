// Draws ribs as dots: into a depth map, or as a record of a ball's surface at each pixel.

struct LifeformDot {
    @builtin(vertex_index) vertex: u32,
    @builtin(instance_index) instance: u32,
    @location(0) ball: vec4f,
    @location(1) substance: vec3u,
}

struct LifeformBall {
    @builtin(position) clip: vec4f,
    @location(0) @interpolate(flat) ball: vec4f,
    @location(1) @interpolate(flat) substance: vec3u,
}

// Leaves room for perspective, and for the rounding of corners.
const lifeform_dot_margin = 1.1;

@vertex
fn lifeform_cast_dot(it: LifeformDot) -> @builtin(position) vec4f {
    let scale = length(vec3f(lifeform_projection[0].x, lifeform_projection[1].x, lifeform_projection[2].x));
    let reach = lifeform_swollen(it.ball.w, it.instance) * lifeform_equal_area * scale;
    return lifeform_projection * vec4f(it.ball.xyz, 1.0) + vec4f(lifeform_dot_corner(it.vertex) * reach, 0.0, 0.0);
}

@vertex
fn lifeform_place_dot(it: LifeformDot) -> LifeformBall {
    let radius = lifeform_swollen(it.ball.w, it.instance);
    let middle = (lifeform_sample.to_raster * vec4f(it.ball.xyz, 1.0)).xyw;
    let pixel = middle.xy / middle.z;
    // Away from the line of sight a ball is stretched, by its distance over its depth.
    let stretch = distance(it.ball.xyz, lifeform_sample.eye) / middle.z;
    let reach = lifeform_dot_margin * radius * stretch / (middle.z * length(lifeform_sample.rays[0]));
    // Most small dots miss every pixel's centre, and a triangle with no area is dropped soonest.
    let is_hit = length(fract(pixel) - 0.5) < reach;
    let corner = pixel + lifeform_dot_corner(it.vertex) * select(0.0, 2.0 * reach + 2.0 / lifeform_grid, is_hit);
    let clip = (corner * 2.0 / lifeform_sample.viewport - 1.0) * vec2f(1.0, -1.0) * middle.z;
    return LifeformBall(vec4f(clip, lifeform_sample.to_raster[3].z, middle.z), vec4f(it.ball.xyz, radius), it.substance);
}

@fragment
fn lifeform_record_dot(it: LifeformBall) -> LifeformRecord {
    let ray = normalize(lifeform_sample.rays * vec3f(it.clip.xy + lifeform_sample.tile_corner, 1.0));
    let towards = it.ball.xyz - lifeform_sample.eye;
    let aside = (ray * dot(towards, ray) - towards) / it.ball.w;
    let inside = 1.0 - dot(aside, aside);
    if !(inside > 0.0) {
        discard;
    }
    let normal = aside - ray * sqrt(inside);
    let place = it.ball.xyz + normal * it.ball.w;
    return lifeform_recorded(place, normal, normal, it.substance, (lifeform_sample.to_raster * vec4f(place, 1.0)).w);
}

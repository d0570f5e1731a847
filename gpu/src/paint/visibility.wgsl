// How much of the key light and of the sky a place can see. Lookups are written out and not looped,
// which is several times faster on a software adapter.

@group(0) @binding(8) var lifeform_key_maps: texture_depth_2d_array;
@group(0) @binding(9) var lifeform_sky_maps: texture_depth_2d_array;
@group(0) @binding(10) var lifeform_comparing: sampler_comparison;

// Turns a vector by the golden angle.
const lifeform_golden_turn = mat2x2f(-0.737369, 0.675490, -0.675490, -0.737369);

// How far the nearest surface to the light lies above a place, which is in the map's axes.
fn lifeform_height(maps: texture_depth_2d_array, layer: i32, side: f32, at: vec3f) -> f32 {
    let texel = (at.xy * vec2f(0.5, -0.5) + 0.5) * side;
    let depth = textureLoad(maps, vec2i(clamp(texel, vec2f(), vec2f(side - 1.0))), layer, 0);
    return select(-1.0, 1.0 - 2.0 * depth - at.z, depth < 1.0 && max(abs(at.x), abs(at.y)) < 1.0);
}

// Gives a blocker's height and a 1, if there is one at this offset that is in the way of the lamp.
fn lifeform_blocker(at: vec3f, offset: vec2f) -> vec2f {
    let layer = i32(lifeform_sample.cascades[4].w);
    let height = lifeform_height(lifeform_key_maps, layer, lifeform_sample.key_side, at + vec3f(offset, 0.0));
    return select(vec2f(), vec2f(height, 1.0), height > 0.0 && height * lifeform_sample.key_width >= 0.7 * length(offset));
}

fn lifeform_four_blockers(at: vec3f, first: vec2f, reaches: vec4f) -> vec2f {
    let second = lifeform_golden_turn * first;
    let third = lifeform_golden_turn * second;
    return lifeform_blocker(at, first * reaches.x) + lifeform_blocker(at, second * reaches.y)
        + lifeform_blocker(at, third * reaches.z) + lifeform_blocker(at, lifeform_golden_turn * third * reaches.w);
}

fn lifeform_finer(best: vec4f, cascade: vec4f, at: vec2f, penumbra: f32, fade: f32) -> vec4f {
    let away = abs(at - cascade.xy) + penumbra;
    return select(best, cascade, max(away.x, away.y) < cascade.z * fade);
}

fn lifeform_lit(cascade: vec4f, at: vec3f, offset: vec2f, slope: f32) -> f32 {
    let inside = (at.xy + offset - cascade.xy) / cascade.z;
    let depth = min(0.5 - 0.5 * (at.z + slope * length(offset)), 1.0) - 4e-5;
    let lit = textureSampleCompareLevel(
        lifeform_key_maps, lifeform_comparing, inside * vec2f(0.5, -0.5) + 0.5, i32(cascade.w), depth,
    );
    return select(1.0, lit, max(abs(inside.x), abs(inside.y)) < 1.0);
}

// Looks for what blocks the lamp, and then filters over a penumbra as wide as that is far.
fn lifeform_key_light(place: vec3f, normal: vec3f, noise: vec2f) -> f32 {
    let facing = normal * lifeform_sample.key_axes;
    let at = place * lifeform_sample.key_axes;
    let texel = 2.0 / lifeform_sample.key_side;
    let heading = vec2f(cos(noise.x * 6.283185), sin(noise.x * 6.283185));

    // Most of the search is close in, where contact shadows are. Its first look is straight at the lamp.
    let lifted = at + facing * texel * 1.5;
    let widest = heading * lifeform_sample.key_width * (1.0 - at.z);
    let near = (vec4f(-noise.y, 0.0, 1.0, 2.0) + noise.y) / 7.0;
    let far = (vec4f(3.0, 4.0, 5.0, 6.0) + noise.y) / 7.0;
    let found = lifeform_four_blockers(lifted, widest, near * near) + lifeform_four_blockers(lifted, -widest, far * far);
    let penumbra = found.x / max(found.y, 1.0) * lifeform_sample.key_width;

    let fade = 0.98 - 0.1 * noise.y;
    var cascade = lifeform_finer(lifeform_sample.cascades[4], lifeform_sample.cascades[3], at.xy, penumbra, fade);
    cascade = lifeform_finer(cascade, lifeform_sample.cascades[2], at.xy, penumbra, fade);
    cascade = lifeform_finer(cascade, lifeform_sample.cascades[1], at.xy, penumbra, fade);
    cascade = lifeform_finer(cascade, lifeform_sample.cascades[0], at.xy, penumbra, fade);

    let clear = at + facing * texel * cascade.z * 1.6;
    let slope = min(length(facing.xy) / max(facing.z, 0.01) + 0.5, 0.6 / max(lifeform_sample.key_width, 0.1));
    let reaches = sqrt((vec4f(0.0, 1.0, 2.0, 3.0) + noise.y) / 4.0) * max(penumbra, texel * cascade.z);
    let across = vec2f(-heading.y, heading.x);
    return 0.25 * (lifeform_lit(cascade, clear, heading * reaches.x, slope) + lifeform_lit(cascade, clear, across * reaches.z, slope)
        + lifeform_lit(cascade, clear, -heading * reaches.y, slope) + lifeform_lit(cascade, clear, -across * reaches.w, slope));
}

// Weights of the open parts of the sky, and of all of it: as the surface takes diffuse light, in a lobe
// round the mirror direction, and in lobes round the fill and rim lights.
struct LifeformSky { open: vec4f, all: vec4f }

fn lifeform_look(sky: LifeformSky, axes: mat3x3f, layer: i32, place: vec3f, aims: mat4x3f) -> LifeformSky {
    let cosines = max(axes[2] * aims, vec4f());
    let lobes = cosines.yzw * cosines.yzw;
    let weights = vec4f(cosines.x * (1.0 + 0.4 * axes[2].y), lobes * lobes * saturate(cosines.x * 3.0));
    let is_open = lifeform_height(lifeform_sky_maps, layer, lifeform_sample.sky_side, place * axes) <= 0.0;
    return LifeformSky(sky.open + select(vec4f(), weights, is_open), sky.all + weights);
}

fn lifeform_look_above(place: vec3f, aims: mat4x3f) -> LifeformSky {
    var sky = LifeformSky();
    sky = lifeform_look(sky, lifeform_sample.sky_axes[0], 0, place, aims);
    sky = lifeform_look(sky, lifeform_sample.sky_axes[1], 1, place, aims);
    sky = lifeform_look(sky, lifeform_sample.sky_axes[2], 2, place, aims);
    sky = lifeform_look(sky, lifeform_sample.sky_axes[3], 3, place, aims);
    sky = lifeform_look(sky, lifeform_sample.sky_axes[4], 4, place, aims);
    sky = lifeform_look(sky, lifeform_sample.sky_axes[5], 5, place, aims);
    sky = lifeform_look(sky, lifeform_sample.sky_axes[6], 6, place, aims);
    sky = lifeform_look(sky, lifeform_sample.sky_axes[7], 7, place, aims);
    return sky;
}

fn lifeform_look_around(place: vec3f, aims: mat4x3f) -> LifeformSky {
    var sky = lifeform_look_above(place, aims);
    sky = lifeform_look(sky, lifeform_sample.sky_axes[8], 8, place, aims);
    sky = lifeform_look(sky, lifeform_sample.sky_axes[9], 9, place, aims);
    sky = lifeform_look(sky, lifeform_sample.sky_axes[10], 10, place, aims);
    sky = lifeform_look(sky, lifeform_sample.sky_axes[11], 11, place, aims);
    sky = lifeform_look(sky, lifeform_sample.sky_axes[12], 12, place, aims);
    sky = lifeform_look(sky, lifeform_sample.sky_axes[13], 13, place, aims);
    sky = lifeform_look(sky, lifeform_sample.sky_axes[14], 14, place, aims);
    sky = lifeform_look(sky, lifeform_sample.sky_axes[15], 15, place, aims);
    return sky;
}

// A lobe that no direction falls in is taken to be as open as the whole.
fn lifeform_shares(sky: LifeformSky) -> vec4f {
    let whole = (sky.open.x + 1e-4) / (sky.all.x + 1e-4);
    return (sky.open + 0.02 * whole) / (sky.all + 0.02);
}

// Adds one sample to each pixel's sums.

struct LifeformSums {
    // The light from the form, and the number of samples that it covered.
    @location(0) form: vec4f,
    // The shade on the ground, and the light that pools on it.
    @location(1) ground: vec2f,
}

@group(0) @binding(4) var lifeform_form_sums: texture_2d<f32>;
@group(0) @binding(5) var lifeform_ground_sums: texture_2d<f32>;
@group(0) @binding(6) var lifeform_places: texture_2d<u32>;
@group(0) @binding(7) var lifeform_substances: texture_2d<u32>;
@group(0) @binding(11) var lifeform_shaded: texture_2d<f32>;

// One brighter sample would outweigh the rest of its pixel, and leave a speck or a jagged edge.
const lifeform_brightest_sample = 8.0;

fn lifeform_linear(srgb: vec3f) -> vec3f {
    return select(pow((srgb + 0.055) / 1.055, vec3f(2.4)), srgb / 12.92, srgb <= vec3f(0.04045));
}

fn lifeform_sums(pixel: vec2f) -> LifeformSums {
    let at = vec2i(pixel);
    return LifeformSums(textureLoad(lifeform_form_sums, at, 0), textureLoad(lifeform_ground_sums, at, 0).xy);
}

fn lifeform_add(pixel: vec2f, form: vec4f, ground: vec2f) -> LifeformSums {
    let sums = lifeform_sums(pixel);
    let is_first = lifeform_sample.index == 0.0;
    return LifeformSums(select(sums.form + form, form, is_first), select(sums.ground + ground, ground, is_first));
}

@fragment
fn lifeform_form(@builtin(position) pixel: vec4f) -> LifeformSums {
    _ = lifeform_parameters[0];
    let record = textureLoad(lifeform_places, vec2i(pixel.xy), 0);
    let substance = textureLoad(lifeform_substances, vec2i(pixel.xy), 0);
    let place = bitcast<vec3f>(record.xyz);
    let square = unpack2x16snorm(record.w);
    let towards_z = 1.0 - abs(square.x) - abs(square.y);
    let normal = normalize(vec3f(lifeform_fold(square, towards_z < 0.0), towards_z));
    let finish = unpack4x8unorm(substance.y);
    let colour = unpack4x8unorm(substance.z);

    let lights = lifeform_frame.light_directions;
    let aims = mat4x3f(normal, reflect(normalize(place - lifeform_sample.eye), normal), lights[1], lights[2]);
    let shares = lifeform_shares(lifeform_look_around(place + normal * 2.2 / lifeform_sample.sky_side, aims));
    let key = lifeform_key_light(place, normal, lifeform_noise(pixel.xy, lifeform_sample.index));

    var inputs: LifeformPixel;
    inputs.position = lifeform_frame.form_centre + place * lifeform_frame.form_radius;
    inputs.normal = normal;
    inputs.rib_position = vec3f(unpack2x16snorm(substance.x), unpack2x16snorm(substance.y).x);
    inputs.rib_seed = f32((substance.w >> 24u) & 31u) / 32.0;
    inputs.surface = colour.rgb;
    inputs.albedo = lifeform_linear(colour.rgb);
    inputs.material = vec4f(vec4u(substance.w >> 29u) == vec4u(0u, 1u, 2u, 3u));
    inputs.roughness = finish.z;
    inputs.marbling = colour.a;
    inputs.vein_scale = exp2((finish.w - 0.4) * 10.0);
    inputs.vein_albedo = lifeform_linear(unpack4x8unorm(substance.w).rgb);
    inputs.unshadowed = vec3f(key, shares.zw);
    inputs.openness = shares.x;
    inputs.mirror_openness = shares.y;
    inputs.light_directions = lights;
    inputs.light_colours = lifeform_frame.light_colours;
    inputs.ambient = lifeform_frame.ambient;
    inputs.eye = lifeform_frame.eye;
    inputs.eye_axes = lifeform_frame.eye_axes;
    inputs.form_centre = lifeform_frame.form_centre;
    inputs.form_radius = lifeform_frame.form_radius;
    let radiance = clamp(lifeform_radiance(inputs), vec3f(), vec3f(1e4));
    let peak = max(max(radiance.r, radiance.g), max(radiance.b, lifeform_brightest_sample));
    return lifeform_add(pixel.xy, vec4f(radiance * (lifeform_brightest_sample / peak), 1.0), vec2f());
}

// The ground is only its shadows and a pool of light. Both fade into the background, so it has no edge.
@fragment
fn lifeform_ground(@builtin(position) pixel: vec4f) -> LifeformSums {
    let ray = lifeform_sample.rays * vec3f(pixel.xy + lifeform_sample.tile_corner, 1.0);
    let drop = lifeform_sample.eye.y - lifeform_sample.floor;
    let place = lifeform_sample.eye + ray * (drop / max(-ray.y, 1e-3));
    let seen = smoothstep(0.0, 0.3, drop) * smoothstep(0.0, 0.06, -ray.y);
    let up = vec3f(0.0, 1.0, 0.0);

    // Straying a little blends the shadows of neighbouring directions.
    let noise = lifeform_noise(pixel.xy, lifeform_sample.index);
    let away = length(place.xz);
    let stray = vec3f(noise.x - 0.5, 0.0, noise.y - 0.5) * (0.06 + 0.16 * away);
    let open = lifeform_shares(lifeform_look_above(place + stray + up * 0.004, mat4x3f(up, up, up, up))).x;
    let key_share = 0.55 * smoothstep(0.0, 0.3, lifeform_sample.key_axes[2].y);
    let light = mix(open, lifeform_key_light(place, up, noise), key_share);

    let pool = 1.0 - smoothstep(0.0, 2.0, away);
    let shade = (1.0 - light) * (1.0 - smoothstep(1.0, 2.4, away));
    return lifeform_add(pixel.xy, vec4f(), vec2f(shade, pool * pool * light * light) * seen);
}

@fragment
fn lifeform_gathered(@builtin(position) pixel: vec4f) -> LifeformSums {
    let shaded = textureLoad(lifeform_shaded, vec2i(pixel.xy), 0);
    return lifeform_add(pixel.xy, vec4f(lifeform_linear(shaded.rgb), shaded.a), vec2f());
}

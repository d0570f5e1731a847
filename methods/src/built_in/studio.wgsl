// Physically based shading under soft lights, for wgpu. The PS2 draws it as `plain`.
//! pixel: to_eye, marble -> albedo, substance, lamps, surroundings, shine -> radiance
//! finish: expose, bright -> glare, blur, grade, filmic, over, glow, darken_corners
//! param exposure: f32 = 0 in -3..3 "Exposure"
//! param sky: f32 = 1 in 0..3 "Soft light"
//! param softness: f32 = 6 in 0..15 "Shadow softness"
//! param ground: f32 = 1 in 0..2 "Ground"
//! param aperture: f32 = 0 in 0..1 "Aperture"
//! param focus: f32 = 0 in -1..1 "Focus"
//! param bloom: f32 = 0.05 in 0..2 "Bloom"
//! param vignette: f32 = 0 in 0..1 "Vignette"
//! param contrast: f32 = 1 in 0.5..1.5 "Contrast"
//! param saturation: f32 = 1 in 0..2 "Saturation"
//! param warmth: f32 = 0 in -1..1 "Warmth"

const LUMINANCE = vec3f(0.2126, 0.7152, 0.0722);
const COAT_ROUGHNESS = 0.14;

// What a surface does with light. `material` holds a 1 for bone, shell, metal or glaze, in that order.
struct Substance { diffuse: vec3f, mirror: vec3f, spread: f32, coat: f32, wrap: f32 }
// Light that arrives, weighted for each of the three layers.
struct Lamps { lamp_diffuse: vec3f, lamp_mirror: vec3f, lamp_coat: vec3f }
struct Surroundings { sky_diffuse: vec3f, sky_mirror: vec3f, sky_coat: vec3f }

// Three waves that bend each other. It is smooth, lies between -1 and 1, and shows no lattice.
fn swirl(at: vec3f) -> vec3f {
    return sin(at.yzx + 1.3 * sin(at.zxy * 1.17 + at.yzx * 0.53));
}

fn marble(
    albedo: vec3f, rib_position: vec3f, rib_seed: f32, marbling: f32, vein_scale: f32, vein_albedo: vec3f,
) -> vec3f {
    var at = rib_position * vein_scale * 1.7 + rib_seed * vec3f(37.0, 59.0, 83.0);
    at += 0.9 * swirl(at * 0.9);
    at += 0.35 * swirl(at.zxy * 2.3);
    at += 0.11 * swirl(at.yzx * 5.9);
    let phase = dot(at, vec3f(0.75, 0.6, 0.45));
    let away = 1.0 - abs(sin(phase));
    let core = away * away;
    let veins = (smoothstep(0.05, 0.8, away) + 0.4 * core * core) * (0.85 + 0.15 * sin(at.x * 1.7 - at.z));
    // Mixing square roots keeps pale veins from washing out a dark ground.
    let mixed = mix(sqrt(albedo), sqrt(vein_albedo), saturate(veins * marbling));
    return mixed * mixed;
}

fn substance(
    albedo: vec3f, material: vec4f, roughness: f32, normal: vec3f, to_eye: vec3f, rib_position: vec3f,
) -> Substance {
    let bone = material.x;
    let shell = material.y;
    let metal = material.z;
    // Light that crosses a thin film of nacre comes back in a hue that follows the angle.
    let film = 7.0 * dot(normal, to_eye) + 1.5 * sin(dot(rib_position, vec3f(2.1, 1.3, -1.7)));
    let nacre = (0.17 + vec3f(0.06, 0.03, 0.07) * cos(film + vec3f(0.6, 2.7, 4.0))) * (0.45 + 0.7 * sqrt(albedo));
    let mirror = mix(mix(vec3f(0.04 - 0.012 * bone), nacre, shell), 0.04 + 0.94 * albedo, metal);
    let diffuse = albedo * (1.0 - 0.94 * metal) * (1.0 - 0.24 * shell);
    return Substance(diffuse, mirror, roughness * roughness, 1.3 * material.w + 0.5 * shell, 0.22 * bone);
}

// The GGX lobe and its masking, times pi and the cosine. A lamp's width widens it.
fn highlight(spread: f32, width: f32, halfway: f32, lit: f32, seen: f32) -> f32 {
    let square = spread * spread + width * width;
    let falloff = halfway * halfway * (square - 1.0) + 1.0;
    return square / (falloff * falloff) * lit * 0.5 / mix(2.0 * lit * seen, lit + seen, sqrt(square));
}

fn fresnel(head_on: vec3f, cosine: f32) -> vec3f {
    let grazing = 1.0 - saturate(cosine);
    return mix(head_on, vec3f(1.0), grazing * grazing * grazing * grazing * grazing);
}

fn lamp(towards: vec3f, colour: vec3f, width: f32, normal: vec3f, to_eye: vec3f, it: Substance) -> Lamps {
    // A script's lights multiply sRGB values, so they are made linear here.
    let power = colour * sqrt(colour) * 1.5;
    let cosine = dot(normal, towards);
    let lit = max(cosine, 1e-4);
    let seen = max(dot(normal, to_eye), 0.05);
    let half_vector = normalize(towards + to_eye * 0.9999);
    let halfway = saturate(dot(normal, half_vector));
    let turn = dot(half_vector, to_eye);
    // Light that has wandered under the surface of bone comes out warmer, past the shadow's edge.
    let wrap = it.wrap * vec3f(1.0, 0.7, 0.45);
    return Lamps(
        power * saturate((cosine + wrap) / (1.0 + wrap)),
        power * fresnel(it.mirror, turn) * highlight(it.spread, width, halfway, lit, seen),
        power * fresnel(vec3f(0.04), turn) * highlight(COAT_ROUGHNESS * COAT_ROUGHNESS, width, halfway, lit, seen),
    );
}

fn lamps(
    light_directions: mat3x3f, light_colours: mat3x3f, unshadowed: vec3f, softness: f32,
    normal: vec3f, to_eye: vec3f, diffuse: vec3f, mirror: vec3f, spread: f32, coat: f32, wrap: f32,
) -> Lamps {
    let it = Substance(diffuse, mirror, spread, coat, wrap);
    let key = lamp(light_directions[0], light_colours[0], 0.015 + radians(softness) * 0.25, normal, to_eye, it);
    let fill = lamp(light_directions[1], light_colours[1] * 0.8, 0.1, normal, to_eye, it);
    let rim = lamp(light_directions[2], light_colours[2] * 0.85, 0.08, normal, to_eye, it);
    // Broad lamps would lay a haze over strong colours, so their highlights are held back.
    let glints = unshadowed * vec3f(1.0, 0.35, 0.3);
    return Lamps(
        mat3x3f(key.lamp_diffuse, fill.lamp_diffuse, rim.lamp_diffuse) * unshadowed,
        mat3x3f(key.lamp_mirror, fill.lamp_mirror, rim.lamp_mirror) * glints,
        mat3x3f(key.lamp_coat, fill.lamp_coat, rim.lamp_coat) * glints,
    );
}

// A dim floor, a bright ceiling, and a broad panel round the key light, as a rough mirror sees them.
fn room(towards: vec3f, key: vec3f, spread: f32) -> f32 {
    let blur = 0.05 + 1.2 * spread;
    let panel = smoothstep(0.82 - blur, 0.82 + blur, dot(towards, key));
    return 0.3 + 0.9 * smoothstep(-blur, blur, towards.y + 0.1) + 0.6 * max(towards.y, 0.0) + 3.0 * panel;
}

fn surroundings(
    ambient: vec3f, sky: f32, light_directions: mat3x3f, openness: f32, mirror_openness: f32,
    normal: vec3f, to_eye: vec3f, albedo: vec3f, mirror: vec3f, spread: f32,
) -> Surroundings {
    let key = light_directions[0];
    let level = mix(ambient, vec3f(dot(ambient, LUMINANCE)), 0.4) * 1.45 * sky;
    // What blocks the sky is much the same colour as here, and sends some light on. So hollows glow.
    let bounce = albedo * 0.6;
    let open = (openness + 0.1 * bounce * (1.0 - openness)) / (1.0 - bounce * (1.0 - openness));
    let hidden = albedo * open * 0.9;
    let reflected = reflect(-to_eye, normal);
    let seen = dot(normal, to_eye);
    let mirror_share = mix(fresnel(mirror, seen), mirror, sqrt(spread));
    return Surroundings(
        level * open * (0.85 + 0.3 * normal.y + 0.15 * dot(normal, key)),
        level * mirror_share * mix(hidden, vec3f(room(reflected, key, spread)), mirror_openness),
        level * fresnel(vec3f(0.04), seen) * mix(hidden, vec3f(room(reflected, key, 0.0)), mirror_openness),
    );
}

fn shine(
    diffuse: vec3f, coat: f32,
    lamp_diffuse: vec3f, lamp_mirror: vec3f, lamp_coat: vec3f,
    sky_diffuse: vec3f, sky_mirror: vec3f, sky_coat: vec3f,
) -> vec3f {
    let under = diffuse * (lamp_diffuse + sky_diffuse) + (lamp_mirror + sky_mirror) * (1.0 - 0.7 * saturate(coat));
    return under * (1.0 - 0.05 * coat) + (lamp_coat + 0.6 * sky_coat) * coat;
}

fn expose(picture: vec3f, exposure: f32) -> vec3f {
    return picture * exp2(exposure);
}

fn bright(picture: vec3f, coverage: f32) -> vec3f {
    return picture * coverage * smoothstep(0.6, 2.0, dot(picture, LUMINANCE));
}

fn grade(picture: vec3f, contrast: f32, saturation: f32, warmth: f32) -> vec3f {
    let tinted = picture * (1.0 + warmth * vec3f(0.25, 0.0, -0.3));
    let grey = max(dot(tinted, LUMINANCE), 1e-6);
    return max(mix(vec3f(grey), tinted, saturation), vec3f()) * pow(grey / 0.18, contrast - 1.0);
}

// A toe, a straight part, and a long shoulder.
fn film(light: vec3f) -> vec3f {
    let toed = light * light / (light + 0.015);
    let over_knee = max(toed - 0.45, vec3f());
    return min(toed, vec3f(0.45)) + 0.55 * over_knee / sqrt(over_knee * over_knee + 0.3025);
}

// Film alone bleaches bright colours, and scaling alone never reaches white. This is part of each.
fn filmic(picture: vec3f) -> vec3f {
    let peak = max(max(picture.r, picture.g), max(picture.b, 1e-6));
    return mix(picture * (film(vec3f(peak)).x / peak), film(picture), 0.3 + 0.7 * smoothstep(0.8, 3.0, peak));
}

fn glow(picture: vec3f, blurred: vec3f, bloom: f32) -> vec3f {
    return 1.0 - (1.0 - picture) * exp(-blurred * bloom);
}

fn darken_corners(picture: vec3f, place: vec2f, vignette: f32) -> vec3f {
    return picture * (1.0 - vignette * smoothstep(0.2, 2.2, dot(place, place)));
}

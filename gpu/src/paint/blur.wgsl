// Spreads the glare, first across and then down.

@group(0) @binding(4) var lifeform_sharp: texture_2d<f32>;

const lifeform_blur_reach = 16;

// Only a Gaussian stays round when it is done one axis at a time.
fn lifeform_blur(pixel: vec2f, along: vec2i) -> vec4f {
    let size = vec2i(textureDimensions(lifeform_sharp));
    let scale = 256.0 / f32(max(size.x, size.y));
    var sum = vec4f();
    for (var away = -lifeform_blur_reach; away <= lifeform_blur_reach; away++) {
        let square = f32(away * away) * scale * scale;
        let weight = exp(-square / 45.0);
        let texel = textureLoad(lifeform_sharp, clamp(vec2i(pixel) + along * away, vec2i(), size - 1), 0);
        sum += vec4f(texel.rgb, 1.0) * weight;
    }
    return sum / sum.a;
}

@fragment
fn lifeform_across(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    return lifeform_blur(pixel.xy, vec2i(1, 0));
}

@fragment
fn lifeform_down(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    return lifeform_blur(pixel.xy, vec2i(0, 1));
}

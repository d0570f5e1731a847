// Turns a pixel's sums into the inputs of the method's image operators, and their result into sRGB.

@group(0) @binding(12) var lifeform_blurred: texture_2d<f32>;
@group(0) @binding(13) var lifeform_smoothing: sampler;

fn lifeform_image(pixel: vec2f) -> LifeformImage {
    _ = lifeform_parameters[0];
    let sums = lifeform_sums(pixel);
    let ground = sums.ground / max(lifeform_sample.count - sums.form.a, 1.0) * lifeform_sample.ground;
    let background = lifeform_linear(lifeform_sample.background);
    let hue = (background + 0.003) / (dot(background, vec3f(0.3, 0.5, 0.2)) + 0.003);
    let pool = (0.02 * hue + 2.0 * background) * pow(1.0 - background, vec3f(6.0));

    var image: LifeformImage;
    image.picture = sums.form.rgb / max(sums.form.a, 1.0);
    image.coverage = sums.form.a / lifeform_sample.count;
    image.backdrop = background * saturate(1.0 - 0.85 * ground.x) + pool * ground.y;
    image.place = (pixel + lifeform_sample.tile_corner) / lifeform_sample.picture * 2.0 - 1.0;
    return image;
}

@fragment
fn lifeform_glaring(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    return vec4f(lifeform_glare(lifeform_image(pixel.xy)), 1.0);
}

@fragment
fn lifeform_finished(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    var image = lifeform_image(pixel.xy);
    let blurred = textureSampleLevel(lifeform_blurred, lifeform_smoothing, image.place * 0.5 + 0.5, 0.0);
    image.blurred = blurred.rgb;
    // A cut-out's edge has the form's own colour, with none of the background in it.
    let alpha = mix(1.0, image.coverage, lifeform_sample.is_transparent);
    image.coverage = mix(image.coverage, 1.0, lifeform_sample.is_transparent);

    let light = saturate(lifeform_picture(image));
    let srgb = select(1.055 * pow(light, vec3f(1.0 / 2.4)) - 0.055, light * 12.92, light <= vec3f(0.0031308));
    // Under half a level breaks up bands, and leaves a plain background as it was given.
    let dither = (lifeform_noise(pixel.xy, 0.0).x - 0.5) * (0.9 / 255.0) * lifeform_sample.dither;
    return select(vec4f(), vec4f(srgb + dither, alpha), alpha > 0.0);
}

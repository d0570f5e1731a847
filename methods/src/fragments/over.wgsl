// Lays the form over what is behind it.
fn over(picture: vec3f, backdrop: vec3f, coverage: f32) -> vec3f {
    return mix(backdrop, picture, coverage);
}

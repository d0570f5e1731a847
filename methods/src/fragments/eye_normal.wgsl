// The normal as the eye sees it: x right, y up, z towards the viewer.
fn eye_normal(normal: vec3f, eye_axes: mat3x3f) -> vec3f {
    return normal * eye_axes;
}

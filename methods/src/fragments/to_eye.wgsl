// The unit direction towards the eye.
fn to_eye(eye: vec3f, position: vec3f) -> vec3f {
    return normalize(eye - position);
}

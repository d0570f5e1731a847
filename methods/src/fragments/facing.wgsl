// How squarely the surface faces each of the three lights.
fn facing(normal: vec3f, light_directions: mat3x3f) -> vec3f {
    return max(normal * light_directions, vec3f(0.0));
}

// All the light that falls on the surface.
fn light(facing: vec3f, light_colours: mat3x3f, ambient: vec3f) -> vec3f {
    return light_colours * facing + ambient;
}

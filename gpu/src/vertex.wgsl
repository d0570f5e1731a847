// The vertex entry points of a method that shades vertices.

@vertex
fn lifeform_vertex(@location(0) position: vec3f, @location(1) normal: vec3f, rib: LifeformRib) -> LifeformShaded {
    return lifeform_emit(lifeform_gather(position, normal, rib));
}

// A dot faces the eye, and its corners have the normals of a ball's middling slopes.
@vertex
fn lifeform_dot(
    @builtin(vertex_index) vertex: u32,
    @builtin(instance_index) instance: u32,
    @location(0) ball: vec4f,
    @location(1) colour: vec3f,
    @location(2) scale: f32,
) -> LifeformShaded {
    let outward = lifeform_frame.eye_axes * vec3f(lifeform_dot_corner(vertex), 0.0);
    let position = outward * lifeform_swollen(ball.w, instance) * lifeform_equal_area / scale;
    let rib = LifeformRib(
        vec4f(scale, 0.0, 0.0, ball.x), vec4f(0.0, scale, 0.0, ball.y), vec4f(0.0, 0.0, scale, ball.z), colour, 1.0 / scale,
    );
    return lifeform_emit(lifeform_gather(position, 0.7071 * (outward + lifeform_frame.eye_axes[2]), rib));
}

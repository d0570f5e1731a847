// A dot is one triangle that stands for a whole rib.

// The corners of a triangle with the area of a unit circle are this far from its middle.
const lifeform_equal_area = 1.5551;

// A unit vector to one of the corners.
fn lifeform_dot_corner(vertex: u32) -> vec2f {
    let corner = vertex % 3u;
    return select(vec2f(select(-0.866025, 0.866025, corner == 2u), -0.5), vec2f(0.0, 1.0), corner == 0u);
}

// The number of a draw's one instance says how much its dots are swollen, in sixteenths.
fn lifeform_swollen(radius: f32, instance: u32) -> f32 {
    return radius * f32(instance) / 16.0;
}

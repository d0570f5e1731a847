struct LifeformPaint { colour: vec3f }

// The rib's own colour in that light.
fn paint(surface: vec3f, light: vec3f) -> LifeformPaint {
    return LifeformPaint(surface * light);
}

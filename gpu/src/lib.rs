//! Draws a Lifeform scene with wgpu instancing.

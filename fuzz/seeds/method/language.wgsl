//! chain: facing, light, squared, bands -> colour
//! param count: f32 = 3 in 1..9 "Bands"
//! param ink: colour = 0.1, 0.2, 0.6
const STEPS = array(0.25, 0.5);

fn squared(light: vec3f) -> vec3f { return light * light; }
/*! vcl squared
    mul.xyz out_squared, light, light
*/

fn bands(normal: vec3f, squared: vec3f, eye_axes: mat3x3f, count: f32, ink: vec3f) -> vec3f {
    var sum = transpose(eye_axes) * normal;
    for (var i = 0; i < 2; i++) {
        switch i {
            case 0: { sum.x += fract(sum.y * count); }
            default: { sum[i] = pow(abs(sum.z), STEPS[i]); }
        }
    }
    if sum.x > 0.5 && normal.y < 0.0 { return ink; }
    return select(squared, cross(sum, ink), sum > vec3f(0.1));
}

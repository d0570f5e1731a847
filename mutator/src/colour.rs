//! Moves of a colour in Oklab, where equal steps look equally large.

use glam::{DVec2, DVec3};
use lifeform_horn::oklab;

use crate::chance::Chance;

/// Darker colours sink into the background, and lighter ones lose their shading.
const LIGHTNESS: (f64, f64) = (0.5, 0.93);
/// Stronger colours are garish.
const MOST_CHROMA: f64 = 0.19;
/// The hue of yellow, in radians.
const YELLOW: f64 = 1.85;

/// A plain power is near enough to sRGB's curve for choosing and comparing colours.
const GAMMA: f64 = 2.2;

pub(crate) fn to_oklab(srgb: DVec3) -> DVec3 {
    oklab::from_linear(srgb.map(|channel| libm::pow(channel.max(0.0), GAMMA)))
}

/// An Oklab colour from its lightness, its chroma and its hue in radians.
pub(crate) fn polar(lightness: f64, chroma: f64, hue: f64) -> DVec3 {
    DVec3::new(lightness, chroma * libm::cos(hue), chroma * libm::sin(hue))
}

/// Turns the hue by `turn` radians, and lets hue, lightness and chroma wander by `strength`.
pub(crate) fn drift(lab: DVec3, turn: f64, strength: f64, chance: &mut Chance) -> DVec3 {
    let chroma = DVec2::new(lab.y, lab.z).length();
    // A grey has no hue to keep.
    let spread = if chroma < 0.01 { 3.0 } else { 0.3 * strength };
    let hue = libm::atan2(lab.z, lab.y) + turn + spread * chance.normal();
    // A dark yellow is mud, so a colour lightens as it turns towards yellow, and darkens as it leaves.
    let yellowness = |hue: f64| libm::pow(libm::cos(hue - YELLOW).max(0.0), 3.0);
    let lift = chroma * (yellowness(hue) - yellowness(libm::atan2(lab.z, lab.y)));
    let lightness = lab.x + 1.2 * lift + 0.045 * strength * chance.normal();
    let stronger = (chroma + 0.025 * strength * chance.normal()).abs();
    polar(
        lightness.clamp(LIGHTNESS.0.min(lab.x), LIGHTNESS.1.max(lab.x)),
        stronger.min(MOST_CHROMA.max(chroma)),
        hue,
    )
}

/// The sRGB colour of the same hue and lightness, with as much of the chroma as a screen can show.
pub(crate) fn displayable(lab: DVec3) -> DVec3 {
    let paler = (0..=20).rev().map(|step| f64::from(step) / 20.0);
    let mut lights = paler.map(|share| oklab::to_linear(lab * DVec3::new(1.0, share, share)));
    let light = lights.find(|light| light.min_element() > -0.002 && light.max_element() < 1.002);
    let light = light.unwrap_or(DVec3::splat(lab.x.round())).clamp(DVec3::ZERO, DVec3::ONE);
    light.map(|channel| libm::pow(channel, 1.0 / GAMMA))
}

/// An Oklab colour as a script writes it.
pub(crate) fn written(lab: DVec3) -> String {
    let [red, green, blue] = displayable(lab).to_array().map(hundredths);
    format!("colour ({red}, {green}, {blue})")
}

/// Finer steps in a channel cannot be seen.
pub(crate) fn hundredths(channel: f64) -> f64 {
    (channel * 100.0).round() / 100.0 + 0.0
}

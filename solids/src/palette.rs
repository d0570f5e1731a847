//! Numbers the faces' colours, and reduces them to as many as a printer has filaments.

use std::collections::BTreeMap;

use glam::DVec3;
use lifeform_horn::oklab;

type Colour = [u8; 3];

/// A colour in Oklab, and the area that it covers.
#[derive(Clone, Copy)]
struct Swatch {
    lab: DVec3,
    area: f64,
}

/// Takes each face's colour and area. Gives the palette, widest first, and each face's index into it.
pub(crate) fn index(faces: &[(Colour, f64)], most: Option<usize>) -> (Vec<Colour>, Vec<u32>) {
    let areas = total(faces.iter().copied());
    let printed: Vec<Colour> = match most {
        Some(most) if areas.len() > most => reduce(&areas, most),
        _ => areas.keys().copied().collect(),
    };
    let mut palette: Vec<(Colour, f64)> =
        total(printed.iter().copied().zip(areas.values().copied())).into_iter().collect();
    palette.sort_by(|a, b| b.1.total_cmp(&a.1));
    let places: BTreeMap<Colour, u32> = palette.iter().map(|(colour, _)| *colour).zip(0..).collect();
    let indices: BTreeMap<&Colour, u32> =
        areas.keys().zip(printed.iter().map(|colour| places[colour])).collect();
    (
        palette.iter().map(|(colour, _)| *colour).collect(),
        faces.iter().map(|(colour, _)| indices[colour]).collect(),
    )
}

fn total(patches: impl Iterator<Item = (Colour, f64)>) -> BTreeMap<Colour, f64> {
    let mut areas = BTreeMap::new();
    patches.for_each(|(colour, area)| *areas.entry(colour).or_default() += area);
    areas
}

/// What each colour becomes, by k-means. Each new mean starts at the colour that is worst served.
fn reduce(areas: &BTreeMap<Colour, f64>, most: usize) -> Vec<Colour> {
    let swatch = |(colour, &area): (&Colour, &f64)| Swatch {
        lab: oklab::from_srgb(colour.map(|level| f64::from(level) / 255.0)),
        area,
    };
    let swatches: Vec<Swatch> = areas.iter().map(swatch).collect();
    let mut means = vec![DVec3::ZERO];
    let mut groups = vec![0; swatches.len()];
    recentre(&swatches, &groups, &mut means);
    while means.len() < most {
        let miss = |index: usize| swatches[index].lab.distance_squared(means[groups[index]]);
        let mut losses = vec![0.0; means.len()];
        (0..swatches.len()).for_each(|index| losses[groups[index]] += miss(index) * swatches[index].area);
        // The furthest colour in the group that loses most.
        let need = |index: usize| (losses[groups[index]], miss(index));
        let worst =
            (0..swatches.len()).fold(0, |worst, index| if need(index) > need(worst) { index } else { worst });
        means.push(swatches[worst].lab);
        for (swatch, group) in swatches.iter().zip(&mut groups) {
            *group = nearest(swatch, &means, [*group, means.len() - 1]);
        }
        recentre(&swatches, &groups, &mut means);
    }
    for _ in 0..32 {
        let regrouped: Vec<usize> =
            swatches.iter().map(|swatch| nearest(swatch, &means, 0..means.len())).collect();
        if regrouped == groups {
            break;
        }
        groups = regrouped;
        recentre(&swatches, &groups, &mut means);
    }
    let colour = |&group: &usize| oklab::to_srgb(means[group]).map(|channel| (channel * 255.0).round() as u8);
    groups.iter().map(colour).collect()
}

fn nearest(swatch: &Swatch, means: &[DVec3], among: impl IntoIterator<Item = usize>) -> usize {
    let miss = |&group: &usize| swatch.lab.distance_squared(means[group]);
    among.into_iter().min_by(|a, b| miss(a).total_cmp(&miss(b))).unwrap_or_default()
}

fn recentre(swatches: &[Swatch], groups: &[usize], means: &mut [DVec3]) {
    let mut sums = vec![(DVec3::ZERO, 0.0); means.len()];
    for (swatch, &group) in swatches.iter().zip(groups) {
        sums[group] = (sums[group].0 + swatch.lab * swatch.area, sums[group].1 + swatch.area);
    }
    for (mean, (sum, area)) in means.iter_mut().zip(sums).filter(|(_, (_, area))| *area > 0.0) {
        *mean = sum / area;
    }
}

//! Rewrites a host's script part of the way towards another's.

use lifeform_formbuild::{Gene, GeneKind};

use crate::colour::{displayable, hundredths};
use crate::edits::{Edits, number};
use crate::genes::{colour_at, colours, confined};
use crate::matching::{Alignment, neutral};
use crate::materials::MARBLE;
use crate::outline::arguments;

/// One thing in which two genomes differ.
#[derive(Clone, Copy)]
pub(crate) enum Trait<'a> {
    /// A gene, and the value that the other genome has for it.
    Number(&'a Gene, f64),
    Colour,
    /// A clause that only the host has.
    Leaving,
    /// A clause or an argument that only the other has.
    Arriving,
}

/// What a blend is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// Numbers are brief, and keep to their ranges and locks.
    Child,
    /// Numbers are exact enough for a film, and go wherever the other genome's are.
    Frame,
}

/// The host's text with each trait moved by `share`, from 0 for the host's to 1 for the other's.
/// `share` is also told where the trait is in the host's text.
pub(crate) fn blend(
    alignment: &Alignment,
    purpose: Purpose,
    mut share: impl FnMut(usize, Trait) -> f64,
) -> String {
    let Alignment { host, other, .. } = *alignment;
    let (ours, theirs) = (host.genome.genes(), other.genome.genes());
    let mut values = vec![None; ours.len()];
    for first in colours(ours) {
        let Some(twin) = alignment.twins[first].filter(|&twin| colours(theirs).any(|c| c == twin)) else {
            continue;
        };
        let share = share(ours[first].span.start, Trait::Colour);
        let rgb = displayable(colour_at(ours, first).lerp(colour_at(theirs, twin), share)).to_array();
        let rgb = if purpose == Purpose::Child { rgb.map(hundredths) } else { rgb };
        values[first..first + 3].copy_from_slice(&rgb.map(Some));
    }
    let twins =
        alignment.twins.iter().enumerate().filter_map(|(gene, twin)| Some((gene, theirs[(*twin)?].value)));
    for (index, target) in twins.chain(alignment.lapsing.iter().copied()) {
        let gene = &ours[index];
        values[index].get_or_insert_with(|| {
            mix(gene.kind, gene.value, target, share(gene.span.start, Trait::Number(gene, target)))
        });
    }

    let mut edits = Edits::new(host.genome);
    for clause in &alignment.leaving {
        let share = share(clause.span.start, Trait::Leaving);
        if share == 1.0 && !host.genes(clause.span).any(|(_, gene)| gene.is_fixed) {
            edits.remove(clause.span);
            continue;
        }
        for (index, gene) in host.genes(clause.span) {
            values[index] = neutral(gene.kind).map(|rest| mix(gene.kind, gene.value, rest, share));
        }
    }
    for &(offset, default, twin) in &alignment.extra {
        let value = mix(theirs[twin].kind, default, theirs[twin].value, share(offset, Trait::Arriving));
        edits.insert(offset, format!(", {}", purpose.write(value)));
    }
    for &(after, clause) in &alignment.arriving {
        let share = share(after.end, Trait::Arriving);
        let value = |gene: &Gene| mix(gene.kind, neutral(gene.kind).unwrap_or(gene.value), gene.value, share);
        let values: Vec<_> = other.genes(clause.span).map(|(_, gene)| purpose.write(value(gene))).collect();
        if share > 0.0 {
            edits.add_clause(after, &format!("{} ({})", other.text(clause.name.span), values.join(", ")));
        }
    }
    // Veins fade. One substance cannot fade into another, so it changes half way.
    for clause in &alignment.shed {
        let share = share(clause.span.start, Trait::Leaving);
        let amount = arguments(clause).first().filter(|_| host.is_word(clause, MARBLE));
        match amount.and_then(|amount| host.literal(amount)) {
            Some((index, gene)) if share < 1.0 => values[index] = Some(gene.value * (1.0 - share)),
            _ if share > 0.5
                && host.genes(clause.span).all(|(_, gene)| purpose == Purpose::Frame || !gene.is_fixed) =>
            {
                edits.remove(clause.span)
            }
            _ => {}
        }
    }
    for (after, clause) in &alignment.donned {
        if let Some(clause) = clause.arrived(share(after.end, Trait::Arriving), purpose) {
            edits.add_clause(*after, &clause.to_string());
        }
    }

    for (gene, value) in ours.iter().zip(values) {
        let Some(value) = value.filter(|value| (value - gene.value).abs() > 1e-6 * gene.value.abs()) else {
            continue;
        };
        let value = match purpose {
            Purpose::Child if gene.is_fixed => continue,
            Purpose::Child => confined(gene, value),
            Purpose::Frame => value,
        };
        let text = purpose.write(value);
        // A number that leaves its own range must leave that behind.
        let fits = text.parse().is_ok_and(|value| gene.range.contains(&value));
        edits.replace(if fits { gene.span } else { host.annotated(gene) }, text);
    }
    edits.text()
}

impl Purpose {
    pub(crate) fn write(self, value: f64) -> String {
        number(value, if self == Self::Child { 4 } else { 6 })
    }
}

/// Sizes, scales and counts meet on a log scale, so that growth is steady to the eye.
fn mix(kind: GeneKind, from: f64, to: f64, share: f64) -> f64 {
    match kind {
        _ if share == 1.0 => to,
        GeneKind::Seed => [from, to][usize::from(share > 0.5)],
        GeneKind::Size | GeneKind::Scale | GeneKind::Count if from > 0.0 && to > 0.0 => {
            from * libm::pow(to / from, share)
        }
        _ => from + (to - from) * share,
    }
}

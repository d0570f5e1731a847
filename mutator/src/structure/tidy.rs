//! Clears away what a change of structure left unused, and checks that it kept its promises.

use lifeform_formbuild::Genome;

use super::LONGEST;
use crate::edits::{Edits, reparse};
use crate::outline::{Outline, Scope, head};

/// The genome that an edited text makes, unless it is invalid, too long, or has lost something
/// that may not change.
pub(super) fn finish(parent: &Genome, text: &str, scope: &Scope) -> Option<Genome> {
    let before = Outline::new(parent);
    let mut child = reparse(parent, text)?;
    for step in [bypass_aliases, drop_unused] {
        let text = step(before, Outline::new(&child)).text();
        if text != child.text() {
            child = reparse(parent, &text)?;
        }
    }
    // This leaves the meshes that are still used embedded at the end, and no others.
    let child = child.stand_alone().ok()?;
    let after = Outline::new(&child);
    let is_kept = |definition: usize| {
        let twin = after.find(&parent.definitions()[definition].name.key);
        twin.is_some_and(|twin| {
            after.text(after.body(twin).span) == before.text(before.body(definition).span)
        })
    };
    let fixed = fixed_genes(&child);
    let sound = after.length() <= before.length().max(LONGEST)
        && child.warnings().len() <= parent.warnings().len()
        && is_within(&fixed_genes(parent), &fixed)
        && (0..parent.definitions().len()).all(|part| scope.covers(parent, part) || is_kept(part));
    sound.then_some(child)
}

/// Where a change has left `a := b;`, uses `b` for `a`.
fn bypass_aliases<'a>(before: Outline, after: Outline<'a>) -> Edits<'a> {
    let alias = |outline: Outline, part: usize| {
        let body = outline.body(part);
        let only = head(body).filter(|call| call.name.span == body.span && outline.is_part(part))?;
        outline.target(only).filter(|_| part != outline.drawn())
    };
    let mut edits = Edits::new(after.genome);
    for (span, part) in after.used().into_iter().flat_map(|user| after.mentions(after.body(user))) {
        let earlier = before.find(&after.genome.definitions()[part].name.key);
        if let Some(target) = alias(after, part)
            && earlier.is_none_or(|earlier| alias(before, earlier).is_none())
        {
            edits.replace(span, after.name(target));
        }
    }
    edits
}

/// Definitions that the parent's author left unused are theirs, and stay.
fn drop_unused<'a>(before: Outline, after: Outline<'a>) -> Edits<'a> {
    let (definitions, was_used) = (after.genome.definitions(), before.used());
    let is_spare = |&part: &usize| {
        before.find(&definitions[part].name.key).is_some_and(|earlier| !was_used.contains(&earlier))
    };
    let kept =
        after.needs((0..definitions.len()).filter(is_spare).chain([after.drawn()]).chain(after.staged()));
    let mut edits = Edits::new(after.genome);
    for part in (0..definitions.len()).filter(|part| !kept.contains(part)) {
        edits.remove(definitions[part].span);
    }
    edits
}

/// The fixed genes that shape the form, by definition and value, in order.
fn fixed_genes(genome: &Genome) -> Vec<(&str, u64)> {
    let genes = genome.genes().iter().filter(|gene| gene.is_fixed && gene.affects_form);
    let named = |part: usize| genome.definitions()[part].name.key.as_str();
    let mut fixed: Vec<_> =
        genes.map(|gene| (gene.definition.map_or("", named), gene.value.to_bits())).collect();
    fixed.sort_unstable();
    fixed
}

/// Whether one sorted list lies within another, repeats included.
fn is_within<T: PartialEq>(some: &[T], all: &[T]) -> bool {
    let mut rest = all.iter();
    some.iter().all(|wanted| rest.any(|item| item == wanted))
}

//! Structure mutation. `clauses` changes what one form says, `parts` changes which forms there are,
//! and `tidy` clears up after both.

mod clauses;
mod parts;
mod tidy;

use lifeform_formbuild::{Genome, Span};

use crate::chance::Chance;
use crate::edits::{Edits, number};
use crate::fresh::Names;
use crate::genes::confined;
use crate::outline::{Outline, Scope, Site};
use crate::specimen::Specimen;

/// Scripts stop growing at this many words and names. The Lobster has about 55.
pub(crate) const LONGEST: usize = 130;

/// One change in the making.
pub(crate) struct Surgery<'a> {
    parent: &'a Specimen,
    outline: Outline<'a>,
    scope: &'a Scope,
    /// The places that may change.
    sites: Vec<Site<'a>>,
    edits: Edits<'a>,
    names: Names,
    chance: &'a mut Chance,
}

/// Makes its edits, or gives `None` if the script has no place for it.
type Operator<'a> = fn(&mut Surgery<'a>) -> Option<()>;

/// The parent with one change of structure and new values for some genes, or `None` if the change
/// that was tried is not valid. Both are made at once, because parsing is most of a child's cost.
pub(crate) fn mutate<'a>(
    parent: &'a Specimen,
    values: &[(usize, f64)],
    scope: &'a Scope,
    chance: &'a mut Chance,
) -> Option<Genome> {
    let mut surgery = Surgery::new(parent, scope, chance);
    // The longer a script is, the likelier it is to lose something than to gain.
    let fullness = (surgery.outline.length() as f64 / LONGEST as f64).min(1.0);
    let (gain, lose) = (2.0 * (1.0 - fullness), 0.2 + 2.5 * fullness * fullness);
    let operators: [(f64, Operator<'a>); 14] = [
        (2.0 * gain, Surgery::add_transform),
        (1.5 * lose, Surgery::drop_clause),
        (2.0, Surgery::swap_transform),
        (1.0, Surgery::reorder_transforms),
        (1.5, Surgery::change_primitive),
        (0.6 * gain, Surgery::add_gradient),
        (1.0, Surgery::change_substance),
        (0.4 * gain, Surgery::add_marble),
        (0.4 * gain, Surgery::add_web),
        (4.0 * gain, Surgery::wrap),
        (3.5 * gain, Surgery::graft_limb),
        (0.7, Surgery::regather),
        (1.5 * lose, Surgery::unwrap),
        (1.0 * lose, Surgery::drop_member),
    ];
    (0..operators.len()).find_map(|_| surgery.chance.weighted(operators)?(&mut surgery))?;
    for &(index, value) in values {
        let gene = &parent.genome.genes()[index];
        let rounded = number(value, 3).parse().unwrap_or(value);
        surgery.edits.replace(gene.span, confined(gene, rounded).to_string());
    }
    surgery.finish()
}

/// The host with one of the donor's parts, in place of one of its own or beside it.
pub(crate) fn cross(host: &Specimen, donor: &Specimen, replace: bool, chance: &mut Chance) -> Option<Genome> {
    let scope = Scope::default();
    let mut surgery = Surgery::new(host, &scope, chance);
    surgery.graft_from(donor, replace)?;
    surgery.finish()
}

/// Whether the genome has any form whose structure may change.
pub(crate) fn is_possible(genome: &Genome, scope: &Scope) -> bool {
    !open_sites(Outline::new(genome), scope).is_empty()
}

impl<'a> Surgery<'a> {
    fn new(parent: &'a Specimen, scope: &'a Scope, chance: &'a mut Chance) -> Self {
        let genome = &parent.genome;
        let outline = Outline::new(genome);
        let sites = open_sites(outline, scope);
        Self { parent, outline, scope, sites, edits: Edits::new(genome), names: Names::new(genome), chance }
    }

    fn finish(self) -> Option<Genome> {
        tidy::finish(self.outline.genome, &self.edits.text(), self.scope)
    }

    fn has_fixed_gene(&self, span: Span) -> bool {
        self.outline.genes(span).any(|(_, gene)| gene.is_fixed)
    }
}

/// A part whose genes are all fixed is meant to stay as it is, so its structure is closed too.
fn open_sites<'a>(outline: Outline<'a>, scope: &Scope) -> Vec<Site<'a>> {
    let is_frozen = |parts: Vec<usize>| {
        let mut genes = parts.into_iter().flat_map(|part| outline.genes(outline.body(part).span)).peekable();
        genes.peek().is_some().then(|| genes.all(|(_, gene)| gene.is_fixed))
    };
    let mut sites = outline.sites();
    sites.retain(|site| {
        let frozen = is_frozen(vec![site.definition]).or_else(|| is_frozen(outline.needs([site.definition])));
        scope.covers(outline.genome, site.definition) && frozen != Some(true)
    });
    sites
}

//! Operators that change the clauses of one form.

use lifeform_formbuild::syntax::Call;
use lifeform_formbuild::words::{Kind, Word};

use super::Surgery;
use crate::edits::brief;
use crate::fresh::{self, Build};
use crate::materials::{self, MARBLE};
use crate::outline::{Site, arguments, calls, is_mesh};

/// More transforms than this on one form are hard to read, and make a tangle.
const MOST_TRANSFORMS: usize = 6;

impl<'a> Surgery<'a> {
    pub(super) fn add_transform(&mut self) -> Option<()> {
        let outline = self.outline;
        let roomy = self.sites.iter().filter(|site| self.transforms(site).len() < MOST_TRANSFORMS);
        let horns: Vec<_> = roomy.filter(|site| outline.is_word(site.head, "horn")).copied().collect();
        let site = self.chance.pick(horns)?;
        let clause = self.new_transform(&site)?;
        let places = calls(site.phrase)
            .filter(|call| !outline.is_kind(call, Kind::Appearance) && !outline.is_kind(call, Kind::Material))
            .skip(2);
        let after = self.chance.pick(places)?;
        self.edits.add_clause(after.span, &clause);
        Some(())
    }

    /// Drops a transform, a web, a material, a head, a tail, or one of several informs.
    pub(super) fn drop_clause(&mut self) -> Option<()> {
        let outline = self.outline;
        let is_inform = |call: &Call| {
            outline.is_kind(call, Kind::Primitive) || outline.target(call).is_some_and(|d| outline.is_form(d))
        };
        let (_, clause) = self.pick_clause(|site, call| {
            let is_extra = [Kind::Transform, Kind::Web, Kind::Material, Kind::Attachment]
                .iter()
                .any(|&kind| outline.is_kind(call, kind));
            let is_spare = is_inform(call) && calls(site.phrase).filter(|call| is_inform(call)).count() > 1;
            call.span != site.head.span && (is_extra || is_spare)
        })?;
        self.edits.remove(clause.span);
        Some(())
    }

    pub(super) fn swap_transform(&mut self) -> Option<()> {
        let outline = self.outline;
        let (site, old) = self.pick_clause(|site, call| {
            outline.is_word(site.head, "horn") && outline.is_kind(call, Kind::Transform)
        })?;
        let clause = self.new_transform(&site)?;
        self.edits.replace(old.span, clause);
        Some(())
    }

    pub(super) fn reorder_transforms(&mut self) -> Option<()> {
        // These act on each rib in its place, so their order makes no difference.
        let is_ordered = |call: &&Call| !["grow", "bulge", "stretch"].contains(&call.name.key.as_str());
        let pairs = self.sites.iter().flat_map(|site| {
            let ordered: Vec<_> = self.transforms(site).into_iter().filter(is_ordered).collect();
            ordered.windows(2).map(|pair| (pair[0].span, pair[1].span)).collect::<Vec<_>>()
        });
        let pairs: Vec<_> = pairs.collect();
        let (first, second) = self.chance.pick(pairs)?;
        self.edits.exchange(first, second);
        Some(())
    }

    pub(super) fn change_primitive(&mut self) -> Option<()> {
        let outline = self.outline;
        // No later mutation could bring a mesh back, so one is never swapped.
        let (site, old) =
            self.pick_clause(|_, call| outline.is_kind(call, Kind::Primitive) && !is_mesh(call))?;
        let (old_word, old_size) = (outline.word(old)?, arguments(old).first()?);
        let others = fresh::words_of(outline, Kind::Primitive).filter(|word| word.name != old_word.name);
        let word = self.chance.pick(others)?;
        let written = outline.literal(old_size).map(|(_, gene)| gene.value);
        let radius = match written {
            Some(size) => size / fresh::width_per_radius(old_word.parameters.first()?),
            None => Build::of(self.parent, site.definition).girth,
        };
        let mut sizes = fresh::primitive_sizes(word, radius, self.chance);
        if written.is_none() {
            // The size still follows the names that it was worked out from.
            outline.text(old_size.span).clone_into(sizes.first_mut()?);
        }
        self.edits.replace(old.span, format!("{} ({})", word.name, sizes.join(", ")));
        Some(())
    }

    /// Makes a horn's one colour, or lack of one, into a blend of two.
    pub(super) fn add_gradient(&mut self) -> Option<()> {
        let outline = self.outline;
        let site = self.pick_site(&["horn"], &["gradient", "palette"])?;
        let tip = fresh::accent(outline.genome, self.chance);
        if let Some(colour) = outline.clause(site.phrase, "colour") {
            self.edits.insert(colour.span.start, "gradient (");
            self.edits.insert(colour.span.end, format!(", {tip})"));
        } else {
            let root = fresh::accent(outline.genome, self.chance);
            self.edits.add_clause(site.phrase.terms.last()?.span(), &format!("gradient ({root}, {tip})"));
        }
        Some(())
    }

    /// Gives a form a substance, in place of any that it has.
    pub(super) fn change_substance(&mut self) -> Option<()> {
        let outline = self.outline;
        let site = self.chance.pick(self.sites.iter().copied().filter(|site| site.holder.is_none()))?;
        let is_substance =
            |call: &&Call| outline.is_kind(call, Kind::Material) && !outline.is_word(call, MARBLE);
        let old = calls(site.phrase).filter(is_substance).last();
        let is_new =
            |word: &&Word| outline.can_write(word.name) && old.is_none_or(|old| old.name.key != word.name);
        let word = self.chance.pick(materials::substances().filter(is_new))?;
        let clause = materials::substance(word, self.chance);
        match old {
            Some(old) if self.has_fixed_gene(old.span) => return None,
            Some(old) => self.edits.replace(old.span, clause),
            None => self.edits.add_clause(site.phrase.terms.last()?.span(), &clause),
        }
        Some(())
    }

    pub(super) fn add_marble(&mut self) -> Option<()> {
        let site =
            self.pick_site(&["horn", "group"], &[MARBLE]).filter(|_| self.outline.can_write(MARBLE))?;
        let colour = fresh::accent(self.outline.genome, self.chance);
        self.edits.add_clause(site.phrase.terms.last()?.span(), &materials::marble(&colour, self.chance));
        Some(())
    }

    pub(super) fn add_web(&mut self) -> Option<()> {
        let site = self.pick_site(&["radial", "ribcage", "branch"], &["web"])?;
        let radius = brief(Build::of(self.parent, site.definition).length / self.chance.between(70.0, 130.0));
        self.edits.add_clause(site.head.span, &format!("web ({}, {radius})", 3 + self.chance.below(5)));
        Some(())
    }

    fn transforms(&self, site: &Site<'a>) -> Vec<&'a Call> {
        calls(site.phrase).filter(|call| self.outline.is_kind(call, Kind::Transform)).collect()
    }

    /// A transform that the form does not have.
    fn new_transform(&mut self, site: &Site<'a>) -> Option<String> {
        let outline = self.outline;
        let is_new = |word: &&Word| outline.clause(site.phrase, word.name).is_none();
        let word = self.chance.pick(fresh::words_of(outline, Kind::Transform).filter(is_new))?;
        Some(fresh::transform(word, Build::of(self.parent, site.definition), self.chance))
    }

    /// A clause that has no fixed gene.
    fn pick_clause(&mut self, wanted: impl Fn(&Site, &Call) -> bool) -> Option<(Site<'a>, &'a Call)> {
        let clauses = self.sites.iter().flat_map(|site| calls(site.phrase).map(move |call| (*site, call)));
        let open = clauses.filter(|(site, call)| wanted(site, call) && !self.has_fixed_gene(call.span));
        let open: Vec<_> = open.collect();
        self.chance.pick(open)
    }

    /// A form that begins with one of `heads`, and has no clause among `without`.
    pub(super) fn pick_site(&mut self, heads: &[&str], without: &[&str]) -> Option<Site<'a>> {
        let outline = self.outline;
        self.chance.pick(self.sites.iter().copied().filter(|site| {
            heads.iter().any(|word| outline.is_word(site.head, word))
                && without.iter().all(|word| outline.clause(site.phrase, word).is_none())
        }))
    }
}

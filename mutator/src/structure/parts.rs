//! Operators that add, wrap and remove whole parts.

use lifeform_formbuild::words::Accepts;
use lifeform_formbuild::{GeneKind, Span};

use super::Surgery;
use crate::edits::brief;
use crate::fresh::{self, Build, LIMBS};
use crate::matching::pair_definitions;
use crate::outline::{Outline, Site, arguments, calls};
use crate::specimen::Specimen;
use crate::transplant::Transplant;

/// The turn that spreads arms most evenly.
const GOLDEN_ANGLE: f64 = 137.5;

/// One use of a part, which something new can take the place of.
#[derive(Clone, Copy)]
struct Socket<'a> {
    part: usize,
    /// The part's name, with any arguments.
    call: &'a str,
    /// Where it is written, and in which definition. The drawn form is used nowhere.
    place: Option<(Span, usize)>,
}

impl<'a> Surgery<'a> {
    /// Puts copies of a part where there was one.
    pub(super) fn wrap(&mut self) -> Option<()> {
        let socket = self.pick_socket()?;
        let (part, name) = (socket.call, self.outline.name(socket.part));
        let build = Build::of(self.parent, socket.part);
        let count = 3 + self.chance.below(4);
        let lean = brief(self.chance.between(35.0, 90.0));
        let (noun, body) = match self.chance.below(5) {
            0 => {
                let cone = brief(self.chance.scaled(70.0, 260.0));
                ("spray", format!("branch ({part}, {count}, {cone}, {GOLDEN_ANGLE})"))
            }
            1 => ("crown", format!("radial ({part} bend ({lean}), {count})")),
            2 => ("pair", format!("mirror ({part} bend ({}))", brief(self.chance.between(20.0, 60.0)))),
            3 => {
                let spine = self.names.derive(name, "spine");
                let horn = fresh::limb(build.offshoot(1.5), self.chance);
                let colour = fresh::accent(self.outline.genome, self.chance);
                self.define(socket, &spine, &format!("{horn} {colour}"));
                ("cage", format!("group ({spine}, ribcage ({part} grow (0.7), {spine}, {}))", count + 2))
            }
            _ => {
                let spoke = self.names.derive(name, "spoke");
                self.define(socket, &spoke, &format!("{part} bend ({lean})"));
                let (turn, rise) = (brief(self.chance.between(300.0, 900.0)), brief(build.length * 0.7));
                (
                    "whorl",
                    format!("horn ribs ({}) {spoke} twist ({turn}) stack ({rise}) grow (0.4)", 3 * count),
                )
            }
        };
        self.fill(socket, noun, &body);
        Some(())
    }

    /// Sets new limbs, or copies of one of the form's own horns, on a part.
    pub(super) fn graft_limb(&mut self) -> Option<()> {
        let (outline, socket) = (self.outline, self.pick_socket()?);
        let build = Build::of(self.parent, socket.part).offshoot(self.chance.between(0.4, 0.8));
        let horns = outline.used().into_iter().filter(|&part| outline.is_part(part) && outline.is_horn(part));
        let limb = match self.chance.pick(horns).filter(|_| self.chance.happens(0.3)) {
            Some(own) => {
                resized(outline.name(own), Build::of(self.parent, own), build) + &self.paint(outline, own)
            }
            None => {
                let unused = self.chance.pick(LIMBS.into_iter().filter(|name| self.names.is_free(name)));
                let name = self.names.claim(unused.unwrap_or(LIMBS[0]));
                let horn = fresh::limb(build, self.chance);
                let colour = fresh::accent(outline.genome, self.chance);
                self.define(socket, &name, &format!("{horn} {colour}"));
                name
            }
        };
        self.attach(socket, &limb, true);
        Some(())
    }

    /// Brings in a part of another genome, best of all the one that plays the same role.
    pub(super) fn graft_from(&mut self, donor: &Specimen, replace: bool) -> Option<()> {
        let socket = self.pick_socket()?;
        let theirs = Outline::new(&donor.genome);
        let twin = pair_definitions(self.outline, theirs)[socket.part];
        let weight = |part| match part {
            _ if part == theirs.drawn() => 0.4,
            _ if replace && Some(part) == twin => 4.0,
            _ if theirs.is_horn(part) => 2.0,
            _ => 1.0,
        };
        let parts = theirs.used().into_iter().filter(|&part| theirs.is_part(part));
        let part = self.chance.weighted(parts.map(|part| (weight(part), part)))?;
        let transplant = Transplant::new(theirs, part, &mut self.names);
        for definition in &transplant.definitions {
            self.add(socket, definition);
        }
        transplant.embeds.iter().for_each(|embed| self.edits.embed(embed));
        let (own, wanted) = (Build::of(donor, part), Build::of(self.parent, socket.part));
        let paint = self.paint(theirs, part);
        match socket.place.filter(|_| replace) {
            Some((span, _)) => self.edits.replace(span, resized(&transplant.name, own, wanted) + &paint),
            None => {
                let limb = resized(&transplant.name, own, wanted.offshoot(0.65)) + &paint;
                self.attach(socket, &limb, theirs.is_horn(part));
            }
        }
        Some(())
    }

    /// Turns a branch into a radial, or a radial or a mirror into a branch.
    pub(super) fn regather(&mut self) -> Option<()> {
        let site = self.pick_site(&["branch", "radial", "mirror"], &[])?;
        let arm = arguments(site.head).first()?;
        let count = 4 + self.chance.below(9);
        let (word, rest) = if self.outline.is_word(site.head, "branch") {
            let is_bent = self.outline.clause(arm, "bend").is_some();
            let lean = format!(" bend ({})", brief(self.chance.between(30.0, 100.0)));
            ("radial", format!("{}, {count})", if is_bent { "" } else { &lean }))
        } else {
            (
                "branch",
                format!(", {}, {}, {GOLDEN_ANGLE})", 2 * count, brief(self.chance.scaled(80.0, 300.0))),
            )
        };
        self.edits.replace(site.head.name.span, word);
        self.edits.replace(Span { start: arm.span.end, end: site.head.span.end }, rest);
        Some(())
    }

    /// Puts a form's first member in its place.
    pub(super) fn unwrap(&mut self) -> Option<()> {
        let site = self.pick_site(&["branch", "radial", "mirror", "ribcage", "chain", "group"], &[])?;
        self.keep_only(site, arguments(site.head).first()?.span);
        Some(())
    }

    fn keep_only(&mut self, site: Site<'a>, member: Span) {
        let whole = site.head.span;
        self.edits.replace(Span { start: whole.start, end: member.start }, "");
        self.edits.replace(Span { start: member.end, end: whole.end }, "");
        if let Some(web) = self.outline.clause(site.phrase, "web") {
            self.edits.remove(web.span);
        }
    }

    pub(super) fn drop_member(&mut self) -> Option<()> {
        let site = self.pick_site(&["group", "chain"], &[])?;
        let members = arguments(site.head);
        let index = self.chance.below(members.len());
        if members.len() == 2 {
            self.keep_only(site, members[index].span);
            return Some(());
        }
        let span = match index.checked_sub(1) {
            Some(before) => Span { start: members[before].span.end, end: members[index].span.end },
            None => Span { start: members[0].span.start, end: members.get(1)?.span.start },
        };
        self.edits.replace(span, "");
        Some(())
    }

    /// Sets a limb along a part, at its tip or round its root. A simple limb comes in a bunch.
    fn attach(&mut self, socket: Socket, limb: &str, is_simple: bool) {
        let (part, is_horn) = (socket.call, self.outline.is_horn(socket.part));
        let count = 4 + self.chance.below(8);
        let cone = brief(self.chance.scaled(90.0, 280.0));
        let bunch = format!("branch ({limb}, {count}, {cone}, {GOLDEN_ANGLE})");
        let bunch = if is_simple { &bunch } else { limb };
        let (noun, body) = match self.chance.below(5) {
            0..=2 if is_horn => ("comb", format!("group ({part}, ribcage ({limb}, {part}, {count}))")),
            3 if is_horn => {
                // A chain hands on the size of the tip, at which the graft would be a speck.
                let grow = self.outline.clause(self.outline.body(socket.part), "grow");
                let tip = grow.and_then(|grow| self.outline.literal(arguments(grow).first()?));
                let boost = tip.map_or(2.0, |(_, gene)| (0.7 / gene.value).clamp(0.5, 4.0));
                ("bloom", format!("chain ({part}, {bunch} grow ({}))", brief(boost)))
            }
            0 | 1 => ("roots", format!("group ({part}, {bunch} bend (180))")),
            _ => ("tuft", format!("group ({part}, {bunch})")),
        };
        self.fill(socket, noun, &body);
    }

    /// A colour clause for a part that takes its colour from the form around it, and might arrive grey.
    fn paint(&mut self, home: Outline, part: usize) -> String {
        let mut genes = home.needs([part]).into_iter().flat_map(|needed| home.genes(home.body(needed).span));
        let is_painted = genes.any(|(_, gene)| gene.kind == GeneKind::Channel(0));
        if is_painted { String::new() } else { format!(" {}", fresh::accent(home.genome, self.chance)) }
    }

    fn pick_socket(&mut self) -> Option<Socket<'a>> {
        let outline = self.outline;
        let mut sockets = Vec::new();
        for site in self.sites.iter().filter(|site| !matches!(site.holder, Some((_, Accepts::Backbone)))) {
            for call in calls(site.phrase) {
                let Some(part) = outline.target(call).filter(|&part| outline.is_form(part)) else { continue };
                let place = Some((call.span, site.definition));
                sockets.push((1.0, Socket { part, call: outline.text(call.span), place }));
            }
        }
        if self.scope.is_everything() {
            let part = outline.drawn();
            sockets.push((
                0.4 + 0.15 * sockets.len() as f64,
                Socket { part, call: outline.name(part), place: None },
            ));
        }
        self.chance.weighted(sockets)
    }

    /// Defines a new form, and uses it where the socket's part was used.
    fn fill(&mut self, socket: Socket, noun: &str, body: &str) {
        let name = self.names.derive(self.outline.name(socket.part), noun);
        self.define(socket, &name, body);
        if let Some((span, _)) = socket.place {
            self.edits.replace(span, name);
        }
    }

    fn define(&mut self, socket: Socket, name: &str, body: &str) {
        self.add(socket, &format!("{name} := {body};"));
    }

    fn add(&mut self, socket: Socket, definition: &str) {
        match socket.place {
            Some((_, user)) => {
                self.edits.define_before(self.outline.genome.definitions()[user].span, definition)
            }
            None => self.edits.define_last(definition),
        }
    }
}

/// A part's name, with a `grow` if it is far from the size wanted.
fn resized(name: &str, own: Build, wanted: Build) -> String {
    let factor = (wanted.length / own.length).clamp(0.1, 4.0);
    if (0.8..1.25).contains(&factor) { name.to_owned() } else { format!("{name} grow ({})", brief(factor)) }
}

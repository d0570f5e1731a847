//! Notes, as the walk goes by, what each rib grows out of.

use glam::DVec3;
use lifeform_formbuild::graph::Shape;

use super::member::Role;

/// A tree of joints, each listed after its parent. The first is the root of the drawn form.
pub(super) struct Skeleton {
    pub(super) joints: Vec<Joint>,
    /// The joint of each rib.
    pub(super) ribs: Vec<usize>,
    open: Vec<Open>,
}

/// A place where a form puts one of its members.
#[derive(Clone, Copy, Default)]
pub(super) struct Joint {
    pub(super) parent: usize,
    pub(super) place: DVec3,
    /// How far it is from the root, by way of the joints between.
    pub(super) distance: f64,
    /// How long it waits beyond that: one for each row of ribs that it branches from.
    pub(super) delay: f64,
}

/// A form that the walk is inside.
#[derive(Clone, Copy)]
struct Open {
    habit: Habit,
    root: usize,
    /// The joint that its next member follows, unless it is a fan.
    end: usize,
    /// The joint of the member that is being drawn.
    latest: usize,
    delay: f64,
    /// The greatest distance and delay inside it.
    furthest: [f64; 2],
}

#[derive(Clone, Copy, PartialEq)]
enum Habit {
    Horn,
    Ribcage,
    Chain,
    /// Every member comes out of the root.
    Fan,
}

/// A web's first strand waits this long for the spokes to finish, and its last twice as long.
const WEB_DELAY: f64 = 2.0;

impl Skeleton {
    pub(super) fn new() -> Self {
        let outside = Open { habit: Habit::Fan, root: 0, end: 0, latest: 0, delay: 0.0, furthest: [0.0; 2] };
        Self { joints: vec![Joint::default()], ribs: Vec::new(), open: vec![outside] }
    }

    pub(super) fn enter(&mut self, shape: &Shape) {
        let habit = match shape {
            Shape::Horn(_) => Habit::Horn,
            Shape::Ribcage(_) => Habit::Ribcage,
            Shape::Chain(_) => Habit::Chain,
            _ => Habit::Fan,
        };
        let Open { habit: outer, latest: root, delay, .. } = *self.innermost();
        let delay = delay + f64::from(matches!(outer, Habit::Horn | Habit::Ribcage));
        self.open.push(Open { habit, root, end: root, latest: root, delay, furthest: [0.0; 2] });
    }

    pub(super) fn place(&mut self, role: Role, place: DVec3) {
        let Open { habit, root, end, delay, .. } = *self.innermost();
        let parent = if habit == Habit::Fan || matches!(role, Role::Tail) { root } else { end };
        let before = self.joints[parent];
        let distance = before.distance + before.place.distance(place);
        let joint = Joint { parent, place, distance, delay: delay.max(before.delay) };
        let latest = self.add(joint);
        let open = self.innermost();
        open.latest = latest;
        open.reach([joint.distance, joint.delay]);
        if matches!(role, Role::Listed(_)) {
            open.end = latest;
        }
    }

    /// The member that was last placed is a rib.
    pub(super) fn rib(&mut self) {
        let joint = self.innermost().latest;
        self.ribs.push(joint);
    }

    /// A thread has one joint that carries it to its place unseen, and one at which it then swells.
    pub(super) fn thread(&mut self, place: DVec3, along: f64) {
        let Open { root, furthest: [distance, delay], .. } = *self.innermost();
        let carrier = self.add(Joint { parent: root, place, ..self.joints[root] });
        let joint =
            self.add(Joint { parent: carrier, place, distance, delay: delay + WEB_DELAY * (1.0 + along) });
        self.ribs.push(joint);
    }

    pub(super) fn leave(&mut self) {
        let Some(inner) = self.open.pop() else { return };
        let outer = self.innermost();
        outer.reach(inner.furthest);
        if outer.habit == Habit::Chain && matches!(inner.habit, Habit::Horn | Habit::Chain) {
            outer.end = inner.end;
        }
    }

    fn add(&mut self, joint: Joint) -> usize {
        self.joints.push(joint);
        self.joints.len() - 1
    }

    fn innermost(&mut self) -> &mut Open {
        let last = self.open.len() - 1;
        &mut self.open[last]
    }
}

impl Open {
    fn reach(&mut self, [distance, delay]: [f64; 2]) {
        self.furthest = [self.furthest[0].max(distance), self.furthest[1].max(delay)];
    }
}

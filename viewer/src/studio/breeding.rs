//! The litter round the parent, its marks, and marriages.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use lifeform_formbuild::Genome;
use lifeform_genomes::Script;
use lifeform_history::{Id, Origin};
use lifeform_mutator::{Mark, Marriage, MutateOptions};

use super::travel::Newcomer;
use super::{Command, MIDDLE, Screen, Specimen, Studio};

const CHILDREN: usize = 8;

type Failure = Box<dyn std::error::Error>;

#[derive(Default)]
pub(crate) struct Brood {
    pub(crate) options: MutateOptions,
    /// The form that is waiting for a mate.
    pub(crate) suitor: Option<Id>,
    pub(crate) pairing: Pairing,
    /// Whether the options have changed since the children were bred.
    pub(super) has_new_options: bool,
    parent: Option<Arc<Specimen>>,
    children: Vec<Child>,
    wish: Option<Wish>,
    is_breeding: bool,
    /// Tells the litter on its way that it is no longer wanted.
    is_overtaken: Arc<AtomicBool>,
}

pub(crate) struct Child {
    pub(crate) specimen: Arc<Specimen>,
    pub(crate) mark: Option<Mark>,
}

/// What two forms make.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pairing {
    Marry(Marriage),
    InBetweens,
}

pub(super) enum Wish {
    Fresh,
    Again(Arc<[String]>),
    /// Steps from the parent towards this script.
    Towards(Arc<str>),
}

pub(crate) struct Litter {
    parent: Arc<Specimen>,
    children: Result<Vec<Specimen>, String>,
}

impl Default for Pairing {
    fn default() -> Self {
        Self::Marry(Marriage::default())
    }
}

impl Pairing {
    /// Each kind, with its name and what it does.
    pub(crate) const ALL: [(Self, &str, &str); 4] = [
        (Self::Marry(Marriage::Splice), "Splice", "The child takes whole parts from each"),
        (Self::Marry(Marriage::Average), "Average", "The child is a blend of the two"),
        (
            Self::Marry(Marriage::Dominance),
            "Dominance",
            "Each gene comes from the parent that is stronger in it",
        ),
        (Self::InBetweens, "In-betweens", "The grid shows eight steps from one to the other"),
    ];

    pub(super) fn next(self) -> Self {
        let place = Self::ALL.iter().position(|(pairing, ..)| *pairing == self).unwrap_or(0);
        Self::ALL[(place + 1) % Self::ALL.len()].0
    }
}

impl Brood {
    pub(crate) fn child(&self, cell: usize) -> Option<&Child> {
        self.children.get(place(cell)?)
    }

    /// Whether children are on their way.
    pub(crate) fn is_expecting(&self) -> bool {
        self.is_breeding || self.wish.is_some()
    }

    pub(super) fn change_options(&mut self, change: impl FnOnce(&mut MutateOptions)) {
        change(&mut self.options);
        self.has_new_options = true;
    }

    /// Marking a child the same way twice takes the mark off.
    pub(super) fn mark(&mut self, cell: usize, mark: Mark) {
        if let Some(child) = place(cell).and_then(|place| self.children.get_mut(place)) {
            child.mark = (child.mark != Some(mark)).then_some(mark);
        }
    }

    /// Sends the children away, after learning from their marks.
    pub(super) fn wish_for(&mut self, wish: Wish) {
        if let Some(parent) = self.parent.take() {
            self.options.steering.fade();
            for Child { specimen, mark } in self.children.drain(..) {
                mark.inspect(|&mark| self.options.steering.mark(&parent.genome, &specimen.genome, mark));
            }
        }
        self.is_overtaken.store(true, Ordering::Relaxed);
        (self.wish, self.has_new_options) = (Some(wish), false);
    }
}

impl Studio {
    pub(super) fn pick(&mut self, cell: usize) {
        if cell == MIDDLE && self.brood.suitor.is_none() {
            self.another_litter();
        } else if let Some(id) = self.adopt(cell) {
            self.choose(id);
        }
    }

    pub(super) fn another_litter(&mut self) {
        if self.draft.sound().is_some() {
            self.remember();
            self.brood.wish_for(Wish::Fresh);
        }
    }

    pub(super) fn propose(&mut self, cell: usize) {
        match (self.adopt(cell), self.brood.suitor) {
            (Some(id), Some(_)) => self.choose(id),
            (suitor, _) => self.brood.suitor = suitor,
        }
        self.viewing.screen = Screen::Grid;
    }

    /// Choosing the suitor again calls the marriage off.
    pub(super) fn pair(&mut self, suitor: Id, mate: Id) {
        let seed = self.next_seed();
        let (Some(first), Some(second), false) = (self.tree.get(suitor), self.tree.get(mate), suitor == mate)
        else {
            return;
        };
        let (name, scripts) = (first.name.clone(), [first, second].map(|node| Arc::clone(&node.script)));
        let Pairing::Marry(how) = self.brood.pairing else {
            self.go_to(suitor);
            return self.brood.wish_for(Wish::Towards(Arc::clone(&scripts[1])));
        };
        self.bring(name, Origin::Married, vec![suitor, mate], move || {
            Ok(lifeform_mutator::marry(&parse(&scripts[0])?, &parse(&scripts[1])?, how, seed)?)
        });
    }

    pub(super) fn invent(&mut self) {
        let seed = self.next_seed();
        self.start_afresh();
        self.bring("surprise".into(), Origin::Invented, Vec::new(), move || {
            Ok(lifeform_mutator::invent(seed)?)
        });
    }

    /// Forgets what was learnt from one family, on leaving it for another.
    pub(super) fn start_afresh(&mut self) {
        self.brood.children.iter_mut().for_each(|child| child.mark = None);
        self.brood.options.steering = Default::default();
        self.brood.options.only.clear();
    }

    /// Adds the selected part to those that alone may change, or takes it away.
    pub(super) fn toggle_part(&mut self) {
        let part = self.draft.sound().and_then(|parent| parent.genome.definitions().get(self.viewing.part?));
        let Some(name) = part.map(|part| part.name.key.clone()) else { return };
        self.brood.change_options(|options| match options.only.iter().position(|only| *only == name) {
            Some(place) => drop(options.only.remove(place)),
            None => options.only.push(name),
        });
        self.settle();
    }

    pub(super) fn start_breeding(&mut self) {
        let Some(parent) = self.draft.sound().filter(|_| !self.brood.is_breeding).cloned() else { return };
        let Some(wish) = self.brood.wish.take() else { return };
        (self.brood.is_breeding, self.brood.is_overtaken) = (true, Arc::default());
        let is_overtaken = Arc::clone(&self.brood.is_overtaken);
        let parts = parent.genome.definitions();
        self.brood.options.only.retain(|name| parts.iter().any(|part| part.name.key == *name));
        let (seed, mutating, options) =
            (self.next_seed(), self.brood.options.clone(), Arc::clone(&self.options));
        self.spawn(move || {
            let genomes = wish.fulfil(&parent.genome, seed, &mutating).map_err(|error| error.to_string());
            let grow = |genome| Some(Specimen::grow(genome, &options, &parent.scene.form).ok()?.thinned());
            let is_wanted = |_: &Genome| !is_overtaken.load(Ordering::Relaxed);
            let children =
                genomes.map(|genomes| genomes.into_iter().take_while(is_wanted).filter_map(grow).collect());
            Command::Born(Litter { parent, children })
        });
    }

    pub(super) fn receive_litter(&mut self, Litter { parent, children }: Litter) {
        self.brood.is_breeding = false;
        // A newer wish makes this litter out of date.
        let Some(current) = self.current.filter(|_| self.brood.wish.is_none()) else { return };
        let children = children.unwrap_or_else(|reason| {
            self.notice = Some(format!("No children: {reason}"));
            Vec::new()
        });
        self.tree.set_litter(current, children.iter().map(|child| child.script.clone()).collect());
        self.brood.parent = Some(parent);
        self.brood.children =
            children.into_iter().map(|child| Child { specimen: Arc::new(child), mark: None }).collect();
    }

    fn bring(
        &mut self,
        name: String,
        origin: Origin,
        parents: Vec<Id>,
        make: impl FnOnce() -> Result<Genome, Failure> + Send + 'static,
    ) {
        self.spawn(move || {
            let newcomer =
                make().map(|genome| Newcomer { name, script: genome.text().into(), origin, parents });
            Command::Arrived(newcomer.map_err(|error| error.to_string()))
        });
    }
}

impl Wish {
    fn fulfil(self, parent: &Genome, seed: u64, options: &MutateOptions) -> Result<Vec<Genome>, Failure> {
        match self {
            Self::Fresh => Ok(lifeform_mutator::litter(parent, CHILDREN, seed, options)?),
            Self::Again(scripts) => scripts.iter().take(CHILDREN).map(|script| parse(script)).collect(),
            Self::Towards(script) => {
                let other = parse(&script)?;
                let step = |step| {
                    Ok(lifeform_mutator::between(parent, &other, step as f64 / (CHILDREN + 1) as f64)?)
                };
                (1..=CHILDREN).map(step).collect()
            }
        }
    }
}

fn parse(script: &str) -> Result<Genome, Failure> {
    Ok(Script::new("script", script).parse()?)
}

/// Which child a cell holds.
fn place(cell: usize) -> Option<usize> {
    (cell != MIDDLE).then(|| cell - usize::from(cell > MIDDLE))
}

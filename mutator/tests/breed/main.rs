//! The mutator, through its public interface.

mod crossing;
mod lineages;
mod litters;
mod materials;
mod meshes;
mod steering;
#[path = "../../examples/chooser/trial.rs"]
mod trial;

use lifeform_formbuild::{Genome, parse};
use lifeform_horn::{Form, GrowOptions, grow};
use lifeform_mutator::MutateOptions;

fn genome(text: &str) -> Genome {
    parse("test.form", text).unwrap_or_else(|errors| panic!("{errors}\n{text}"))
}

fn grown(genome: &Genome) -> Form {
    grow(genome, &GrowOptions::default()).unwrap_or_else(|errors| panic!("{errors}\n{}", genome.text()))
}

fn gallery() -> Vec<Genome> {
    let alone = |name| trial::built_in(name).stand_alone().unwrap();
    lifeform_genomes::ALL.iter().map(|built_in| alone(built_in.name)).collect()
}

fn with_structure() -> MutateOptions {
    let mut options = MutateOptions::default();
    options.structure = true;
    options
}

fn same_ribs(a: &Form, b: &Form) -> bool {
    a.ribs() == b.ribs() && a.primitives() == b.primitives() && a.materials() == b.materials()
}

/// Sorted, because clauses that change places take their comments along.
fn comments(genome: &Genome) -> Vec<&str> {
    let mut comments: Vec<_> =
        genome.comments().iter().map(|comment| &genome.text()[comment.range()]).collect();
    comments.sort_unstable();
    comments
}

/// Checks what is promised of every child, and grows it.
fn sound(child: &Genome, parents: &[&Form]) -> Form {
    let text = child.text();
    let again = genome(text);
    assert_eq!(again.text(), text);
    let form = grown(&again);
    let counts = || parents.iter().map(|parent| parent.ribs().len());
    let budget = counts().fold(20, usize::min)..=counts().fold(200_000, usize::max);
    assert!(budget.contains(&form.ribs().len()), "{} ribs:\n{text}", form.ribs().len());
    assert!(form.ribs().iter().any(|rib| form.rib_bounds(rib).radius > 0.0), "invisible:\n{text}");
    assert!(!parents.iter().any(|parent| same_ribs(parent, &form)), "a parent's twin:\n{text}");
    form
}

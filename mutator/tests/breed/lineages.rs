//! Two hundred generations from every gallery genome, with structure mutation on.

use lifeform_formbuild::{Genome, format};
use lifeform_mutator::litter;

use crate::{comments, gallery, grown, sound, with_structure};

#[test]
fn even_numbered_gallery_genomes_breed_true() {
    (0..).zip(gallery()).step_by(2).for_each(|(index, founder)| follow(&founder, index));
}

#[test]
fn odd_numbered_gallery_genomes_breed_true() {
    (0..).zip(gallery()).skip(1).step_by(2).for_each(|(index, founder)| follow(&founder, index));
}

fn follow(founder: &Genome, index: u64) {
    let fixed = |genome: &Genome| {
        let genes = genome.genes().iter().filter(|gene| gene.is_fixed && gene.affects_form);
        let mut values: Vec<_> = genes.map(|gene| gene.value).collect();
        values.sort_by(f64::total_cmp);
        values
    };
    let options = with_structure();
    let (mut parent, mut form) = (founder.clone(), grown(founder));
    for generation in 0..200 {
        let children = litter(&parent, 1, 1000 * index + generation, &options);
        let child = children.unwrap_or_else(|error| panic!("{error}\n{}", parent.text())).remove(0);
        let text = child.text();
        form = sound(&child, &[&form]);
        assert_eq!(comments(&child), comments(founder), "{text}");
        assert_eq!(fixed(&child), fixed(founder), "{text}");
        assert!(child.warnings().len() <= founder.warnings().len(), "{text}");
        assert!(text.len() < founder.text().len() + 2000, "bloated:\n{text}");
        parent = child;
    }
    let tidy = format("descendant", parent.text()).unwrap();
    assert_eq!(grown(&crate::genome(&tidy)).ribs(), form.ribs());
}

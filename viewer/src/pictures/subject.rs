//! What a picture is of.

use std::sync::Arc;

use lifeform_genomes::Script;
use lifeform_horn::{Form, Scene, ribs_of};

use crate::Options;
use crate::studio::Specimen;

const HIGHLIGHT: [f32; 3] = [1.0, 0.82, 0.3];
const PASSED_OVER: [f32; 3] = [0.24, 0.25, 0.29];

#[derive(Clone)]
pub(crate) enum Subject {
    /// A grown form, with one part's ribs picked out.
    Grown {
        specimen: Arc<Specimen>,
        part: Option<usize>,
    },
    Script(Arc<str>),
}

impl PartialEq for Subject {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Grown { specimen, part }, Self::Grown { specimen: other, part: other_part }) => {
                part == other_part
                    && (Arc::ptr_eq(specimen, other) || part.is_none() && specimen.looks_like(other))
            }
            (Self::Script(script), Self::Script(other)) => script == other,
            _ => false,
        }
    }
}

impl Subject {
    /// A script has none until it is grown.
    pub(super) fn ribs(&self) -> usize {
        match self {
            Self::Grown { specimen, .. } => specimen.scene.form.ribs().len(),
            Self::Script(_) => 0,
        }
    }

    pub(super) fn scene(&self, options: &Options) -> Result<Scene, String> {
        match self {
            Self::Grown { specimen, part } => {
                let mut scene = specimen.scene.clone();
                if let Some(part) = *part {
                    scene.form = Arc::new(highlighted(specimen, part));
                }
                Ok(scene)
            }
            Self::Script(script) => {
                let genome = Script::new("script", &**script).parse();
                let staged = genome.and_then(|genome| lifeform_horn::stage(&genome, &options.grow));
                let mut scene = staged.map_err(|_| "has a mistake")?;
                scene.camera.zoom = 0.94;
                Ok(scene)
            }
        }
    }
}

fn highlighted(specimen: &Specimen, part: usize) -> Form {
    let chosen = ribs_of(&specimen.genome, &specimen.scene.form, part);
    specimen
        .scene
        .form
        .recoloured(|index, _| if chosen.get(index) == Some(&true) { HIGHLIGHT } else { PASSED_OVER })
}

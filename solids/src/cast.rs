//! Gets from ribs to a rough skin with the pieces that were asked for.

use lifeform_horn::Form;

use crate::contour::contour;
use crate::field::{Field, LEAST_WALL, Layout};
use crate::pieces::Parting;
use crate::progress::Stage;
use crate::skin::Skin;
use crate::struts::struts;
use crate::{Pieces, SolidError, SolidOptions};

pub(crate) struct Cast {
    pub(crate) field: Field,
    pub(crate) skin: Skin,
    pub(crate) parting: Parting,
    /// Its shapes have gone into the field.
    pub(crate) layout: Layout,
    pub(crate) loose_pieces: usize,
    pub(crate) struts: usize,
}

impl Cast {
    pub(crate) fn new(form: &Form, options: &SolidOptions, mut stage: Stage) -> Result<Self, SolidError> {
        let ribs: Vec<u32> = (0..form.ribs().len() as u32).collect();
        let first = if options.pieces == Pieces::Keep { 1.0 } else { 0.4 };
        let cast = Self::of_ribs(form, &ribs, options, stage.part(0.0..first))?;
        match options.pieces {
            Pieces::Keep => Ok(cast),
            Pieces::Join => cast.joined(options, stage.part(first..1.0)),
            Pieces::Drop => cast.largest(form, options, stage.part(first..1.0)),
        }
    }

    fn of_ribs(
        form: &Form,
        ribs: &[u32],
        options: &SolidOptions,
        mut stage: Stage,
    ) -> Result<Self, SolidError> {
        let mut layout = Layout::new(form, ribs, options, stage.part(0.0..0.05))?;
        let blend = options.blend_mm / options.size_mm * f64::from(options.resolution);
        let field = Field::new(std::mem::take(&mut layout.shapes), blend);
        let mut skin = contour(&field, options.resolution, stage.part(0.05..1.0))?;
        let parting = Parting::clean(&mut skin, &field)?;
        Ok(Self { loose_pieces: parting.count() - 1, struts: 0, field, skin, parting, layout })
    }

    fn joined(mut self, options: &SolidOptions, mut stage: Stage) -> Result<Self, SolidError> {
        let wall = self.layout.wall.max(LEAST_WALL);
        // Paring the solid parts the ribs that barely touch, and would snap apart, so they get struts too.
        self.field = self.field.pared(((wall - LEAST_WALL) / 2.0).min(wall / 4.0));
        if self.field.inset() > 0.0 {
            match self.recast(options, stage.part(0.0..0.4)) {
                // Nothing is thick enough to be pared, so the pieces stay as they were.
                Ok(()) | Err(SolidError::Empty) => {}
                Err(error) => return Err(error),
            }
        }
        // One round joins every piece, unless paring hid one or a blend round a strut raises one.
        for span in [0.4..0.9, 0.9..0.95, 0.95..1.0] {
            if self.parting.count() == 1 && self.field.inset() == 0.0 {
                break;
            }
            let mut stage = stage.part(span);
            let struts = struts(&self.skin, &self.parting, &self.field, wall, stage.part(0.0..0.2))?;
            self.struts += struts.len();
            self.field = self.field.with(struts);
            self.recast(options, stage.part(0.2..1.0))?;
        }
        Ok(self)
    }

    fn recast(&mut self, options: &SolidOptions, stage: Stage) -> Result<(), SolidError> {
        let mut skin = contour(&self.field, options.resolution, stage)?;
        self.parting = Parting::clean(&mut skin, &self.field)?;
        self.skin = skin;
        Ok(())
    }

    fn largest(mut self, form: &Form, options: &SolidOptions, stage: Stage) -> Result<Self, SolidError> {
        // What is left is enlarged to the full size, so if it is much smaller it needs a grid of its own.
        if self.parting.bounds[0].longest_side() < 0.8 * f64::from(options.resolution) {
            let ribs = self.parting.ribs_of_largest(&self.skin, &self.field);
            self = Self { loose_pieces: self.loose_pieces, ..Self::of_ribs(form, &ribs, options, stage)? };
        }
        self.parting.keep_largest(&mut self.skin);
        Ok(self)
    }
}

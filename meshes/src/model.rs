//! A mesh that is ready to draw.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use glam::Vec3;

use crate::error::{MeshError, Result};
use crate::packed::{self, Strips};
use crate::surface::Surface;
use crate::{formats, normals, strips, winding};

/// The models in use. Breeding parses a script over and over, and must not unpack it each time.
static LIVING: Mutex<Vec<Weak<Model>>> = Mutex::new(Vec::new());

/// A surface in triangle strips, centred on the origin, whose furthest point is 1 away.
pub struct Model {
    packed: String,
    strips: Strips,
}

impl Model {
    /// Reads a file in the format that its name ends with. `load` is given the relative path of
    /// each buffer that a glTF file needs, and returns its bytes or the reason why not.
    ///
    /// # Errors
    ///
    /// If the file is of no known format, is broken or too large, or has no triangle with an area.
    pub fn read(
        name: &str,
        bytes: &[u8],
        load: &mut dyn FnMut(&str) -> std::result::Result<Vec<u8>, String>,
    ) -> std::result::Result<Arc<Self>, MeshError> {
        let mut surface = Surface::weld(&formats::read(name, bytes, load)?)?;
        let is_closed = winding::turn_outward(&mut surface);
        let strips = strips::join(&surface, &normals::of_corners(&surface), is_closed)?;
        Ok(Self { packed: packed::write(&strips), strips }.shared())
    }

    /// The model that gave this [`packed`](Self::packed) text.
    ///
    /// # Errors
    ///
    /// If the text is damaged, or from a newer version.
    pub fn unpack(packed: &str) -> Result<Arc<Self>> {
        match Self::living(packed) {
            Some(model) => Ok(model),
            None => Ok(Self { strips: packed::read(packed)?, packed: packed.to_owned() }.shared()),
        }
    }

    /// The whole model, exactly, in the letters of Base64.
    pub fn packed(&self) -> &str {
        &self.packed
    }

    /// The position and the unit normal of each distinct vertex.
    pub fn vertices(&self) -> impl ExactSizeIterator<Item = (Vec3, Vec3)> + '_ {
        self.strips.vertices.iter().map(packed::expand)
    }

    /// Three or more indices into the vertices for each strip. Its first triangle is anticlockwise
    /// when seen from outside.
    pub fn strips(&self) -> &[Vec<u32>] {
        &self.strips.indices
    }

    /// How many triangles the strips make.
    pub fn triangle_count(&self) -> usize {
        self.strips().iter().map(|strip| strip.len() - 2).sum()
    }

    /// Whether it has no hole through which the back of a triangle could be seen.
    pub fn is_closed(&self) -> bool {
        self.strips.is_closed
    }

    /// How far it reaches from the origin along each axis.
    #[doc(hidden)]
    pub fn half_sizes(&self) -> Vec3 {
        self.strips.half_sizes
    }

    fn living(packed: &str) -> Option<Arc<Self>> {
        let living = LIVING.lock().unwrap_or_else(PoisonError::into_inner);
        living.iter().filter_map(Weak::upgrade).find(|model| model.packed == packed)
    }

    fn shared(self) -> Arc<Self> {
        Self::living(&self.packed).unwrap_or_else(|| {
            let model = Arc::new(self);
            let mut living = LIVING.lock().unwrap_or_else(PoisonError::into_inner);
            living.retain(|other| other.strong_count() > 0);
            living.push(Arc::downgrade(&model));
            model
        })
    }
}

impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || self.packed == other.packed
    }
}

impl Eq for Model {}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model").field("triangles", &self.triangle_count()).finish_non_exhaustive()
    }
}

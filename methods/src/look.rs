//! A method, with values for its parameters.

use std::fmt;
use std::sync::Arc;

use lifeform_picture::Picture;

use crate::error::{ParameterError, choices};
use crate::method::{Method, Reach};

/// How a form is shaded. The default is `plain`. Cloning shares the method.
#[derive(Clone, PartialEq)]
pub struct Look {
    method: Arc<Method>,
    values: Vec<[f32; 3]>,
}

impl Look {
    /// With each parameter at its default.
    pub fn new(method: Arc<Method>) -> Self {
        Self { values: method.parameters().iter().map(|parameter| parameter.default).collect(), method }
    }

    /// The `studio` look, with each parameter at its default.
    pub fn studio() -> Self {
        Self::new(Method::built_in("studio").expect("studio is built in"))
    }

    /// Its method.
    pub fn method(&self) -> &Arc<Method> {
        &self.method
    }

    /// In the order of [`Method::parameters`]. A number uses only the first of its three.
    pub fn values(&self) -> &[[f32; 3]] {
        &self.values
    }

    /// The value of a parameter that is one number, if the method has it.
    #[doc(hidden)]
    pub fn number(&self, name: &str) -> Option<f32> {
        let mut values = self.method.parameters().iter().zip(&self.values);
        values.find(|(parameter, _)| parameter.name == name && parameter.count() == 1).map(|(_, it)| it[0])
    }

    /// Changes a parameter.
    ///
    /// # Errors
    ///
    /// If there is none of that name, or the numbers are too many, too few or out of its range.
    pub fn set(&mut self, name: &str, value: &[f32]) -> Result<(), ParameterError> {
        let parameters = self.method.parameters();
        let index = parameters.iter().position(|parameter| parameter.name == name).ok_or_else(|| {
            let known = choices(name, parameters.iter().map(|parameter| parameter.name.as_str()));
            ParameterError(format!("{} has no parameter `{name}`; {known}", self.method.name()))
        })?;
        self.values[index] = parameters[index].accept(value).map_err(ParameterError)?;
        Ok(())
    }

    /// The same picture is given until a value that it depends on changes.
    #[doc(hidden)]
    pub fn texture(&self) -> Option<Arc<Picture>> {
        Some(self.method.texture.as_ref()?.picture(&self.values))
    }

    /// How far a vertex can be moved, in units of `rib_scale`. It may be infinite.
    #[doc(hidden)]
    pub fn reach(&self) -> f64 {
        match self.method.reach {
            Reach::Fixed(reach) => reach.abs().into(),
            Reach::Parameter(index) => glam::Vec3::from(self.values[index]).length().into(),
            Reach::Unknown => f64::INFINITY,
        }
    }
}

impl Default for Look {
    fn default() -> Self {
        Self::new(Method::built_in("plain").expect("plain is built in"))
    }
}

impl fmt::Debug for Look {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Look").field(&self.method.name()).field(&self.values).finish()
    }
}

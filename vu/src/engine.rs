//! The ways in which the host can run VU1.

/// How a [`Vu`](crate::Vu) runs microcode. Results and cycle counts are the same either way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// One clock at a time.
    #[default]
    Interpreter,
    /// As machine code, compiled while the interpreter makes a start. It needs the `jit` feature.
    Jit,
}

/// Why [`Engine::Jit`] cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct NoJit(String);

impl Engine {
    /// Whether this engine can run on this computer, in this build.
    ///
    /// # Errors
    ///
    /// Without the `jit` feature, on a processor that it has no back end for, where the system
    /// forbids making code, or if `LIFEFORM_NO_JIT` is set.
    pub fn check(self) -> Result<(), NoJit> {
        match self {
            Self::Interpreter => Ok(()),
            #[cfg(feature = "jit")]
            Self::Jit => lifeform_native::check().map_err(|cause| NoJit(cause.to_string())),
            #[cfg(not(feature = "jit"))]
            Self::Jit => Err(NoJit("this build lacks the `jit` feature".into())),
        }
    }
}

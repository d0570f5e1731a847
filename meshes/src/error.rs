//! What can be wrong with a mesh.

/// Why a file or a packed text gave no mesh. It displays as a clause, such as `it is empty`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct MeshError(String);

pub(crate) type Result<T> = std::result::Result<T, MeshError>;

impl MeshError {
    /// A cause may quote the file, so it is cut to a length that can be read.
    pub(crate) fn new(cause: impl ToString) -> Self {
        const LONGEST: usize = 320;
        let mut cause = cause.to_string();
        if cause.len() > LONGEST {
            cause.replace_range(cause.floor_char_boundary(LONGEST).., "…");
        }
        Self(cause)
    }

    pub(crate) fn on_line(line: usize, cause: impl std::fmt::Display) -> Self {
        Self::new(format!("on its line {line}, {cause}"))
    }

    pub(crate) fn too_many(most: usize, things: &str) -> Self {
        Self::new(format!("it has more than {most} {things}; decimate it in a modelling program"))
    }
}

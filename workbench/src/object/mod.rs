//! An assembled program in the forms that a console project's build takes.

mod array;
mod elf;

use lifeform_vu::Program;

/// A kind of file that holds a program's bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ObjectFormat {
    /// The bytes alone.
    Binary,
    /// C source that defines the array `NAME_code`.
    C,
    /// As [`Self::C`], with a `static` array.
    CHeader,
    /// Rust source that defines the array `NAME_CODE`.
    Rust,
    /// A relocatable object for the Emotion Engine's linker, with the bytes in `.vutext`.
    Elf,
}

/// Why a program cannot be written in some format.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ObjectError {
    /// The name would not be an identifier.
    #[error("`{0}` cannot name a symbol; use letters, digits and `_`, and start with a letter")]
    BadName(String),
    /// There are no bytes, and C has no empty arrays.
    #[error("the source has no instructions or data")]
    Empty,
    /// The source has a symbol of its own with a name that the object needs.
    #[error("the source already defines `{0}`; choose another name")]
    NameTaken(String),
    /// The ELF writer refused.
    #[error("cannot make the ELF object: {0}")]
    Elf(String),
}

/// The contents of a file that holds `program`. `name` starts the names of its symbols.
///
/// # Errors
///
/// For any format but binary, if `name` is no identifier or the program is empty.
pub fn write_object(program: &Program, format: ObjectFormat, name: &str) -> Result<Vec<u8>, ObjectError> {
    let is_identifier =
        name.starts_with(|first: char| first.is_ascii_alphabetic()) && name.chars().all(in_identifier);
    match format {
        ObjectFormat::Binary => Ok(program.bytes().to_vec()),
        _ if !is_identifier => Err(ObjectError::BadName(name.into())),
        _ if program.bytes().is_empty() => Err(ObjectError::Empty),
        ObjectFormat::C => Ok(array::c(program, name, "").into()),
        ObjectFormat::CHeader => Ok(format!("#pragma once\n\n{}", array::c(program, name, "static ")).into()),
        ObjectFormat::Rust => Ok(array::rust(program, name).into()),
        ObjectFormat::Elf => elf::write(program, name),
    }
}

fn in_identifier(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_'
}

/// In bytes. The DMAC reads whole quadwords.
fn alignment(program: &Program) -> usize {
    program.linkage().alignment.max(size_of::<lifeform_vu::Qword>())
}

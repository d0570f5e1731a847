//! The language through its public interface.

mod editing;
mod foreign;
mod genes;
mod include;
mod limits;
mod manual;
mod meshes;
mod messages;
mod text;
mod textmate;

use lifeform_formbuild::{Diagnostics, Genome, parse};

fn genome(text: &str) -> Genome {
    parse("test.form", text).unwrap_or_else(|errors| panic!("{errors}"))
}

fn errors(text: &str) -> Diagnostics {
    parse("test.form", text).expect_err("the script should be refused")
}

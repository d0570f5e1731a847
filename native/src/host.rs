//! This computer as a target for Cranelift.

use std::sync::{LazyLock, OnceLock};

use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};

use crate::Code;
use crate::ir::InstBuilder;

/// Set to anything, this stops all compiling, as on a system that forbids it.
const SWITCH: &str = "LIFEFORM_NO_JIT";

/// How far Cranelift may rewrite a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tuning {
    /// Not at all. Floats that must not round to nearest need this, since constants are folded so.
    AsWritten,
    /// As it sees fit.
    Optimised,
}

/// Why code cannot be compiled here.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Unavailable(pub(crate) String);

impl Unavailable {
    pub(crate) fn because(cause: impl ToString) -> Self {
        Self(cause.to_string())
    }
}

/// Whether this computer has a back end, and lets a program make code. It is tried once.
pub fn check() -> Result<(), Unavailable> {
    static OUTCOME: OnceLock<Result<(), Unavailable>> = OnceLock::new();
    let attempt = || {
        Code::compile(Tuning::AsWritten, |function| {
            let block = function.create_block();
            function.switch_to_block(block);
            function.ins().return_(&[]);
        })
    };
    OUTCOME.get_or_init(|| attempt().map(drop)).clone()
}

pub(crate) fn target(tuning: Tuning) -> Result<OwnedTargetIsa, Unavailable> {
    static AS_WRITTEN: LazyLock<Result<OwnedTargetIsa, Unavailable>> = LazyLock::new(|| describe("none"));
    static OPTIMISED: LazyLock<Result<OwnedTargetIsa, Unavailable>> = LazyLock::new(|| describe("speed"));
    match tuning {
        Tuning::AsWritten => AS_WRITTEN.clone(),
        Tuning::Optimised => OPTIMISED.clone(),
    }
}

fn describe(opt_level: &str) -> Result<OwnedTargetIsa, Unavailable> {
    if std::env::var_os(SWITCH).is_some() {
        return Err(Unavailable(format!("{SWITCH} is set")));
    }
    if !has_vectors() {
        return Err(Unavailable::because("this processor has neither SSE4.1 nor NEON"));
    }
    let mut flags = settings::builder();
    for (name, value) in [
        ("opt_level", opt_level),
        ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
        ("unwind_info", "false"),
        ("use_colocated_libcalls", "false"),
        ("is_pic", "false"),
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
    ] {
        flags.set(name, value).map_err(Unavailable::because)?;
    }
    let target = cranelift_native::builder().map_err(Unavailable::because)?;
    target.finish(settings::Flags::new(flags)).map_err(Unavailable::because)
}

#[cfg(target_arch = "x86_64")]
fn has_vectors() -> bool {
    is_x86_feature_detected!("sse4.1")
}

#[cfg(not(target_arch = "x86_64"))]
fn has_vectors() -> bool {
    cfg!(all(target_arch = "aarch64", target_endian = "little"))
}

//! The choices that a frame is drawn with.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use lifeform_horn::Detail;
use lifeform_methods::Look;
use lifeform_picture::Size;
use lifeform_ps2::Timing;
use lifeform_vu::{Floats, NoJit};

/// How to draw a scene.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DrawOptions {
    /// The picture's size. Its frame and Z buffers must fit the GS's 4 MB.
    pub size: Size,
    /// How finely primitives are cut.
    pub detail: Detail,
    /// The shading.
    pub look: Look,
    /// A folder that keeps compiled methods from one run to the next.
    pub cache: Option<PathBuf>,
    /// What VU1 runs on each rib.
    pub program: Program,
    /// How VU1 is kept fed.
    pub dataflow: Dataflow,
    /// How the host runs VU1. It changes neither the picture nor the cycles.
    pub engine: Engine,
    /// How VU1 rounds.
    pub floats: Floats,
    /// The timing model's parameters.
    pub timing: Timing,
}

impl Default for DrawOptions {
    fn default() -> Self {
        Self {
            size: Size::CONSOLE,
            detail: Detail::default(),
            look: Look::default(),
            cache: None,
            program: Program::default(),
            dataflow: Dataflow::default(),
            engine: Engine::default(),
            floats: Floats::Fast,
            timing: Timing::default(),
        }
    }
}

/// A name that is not one of a choice's.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the choices are: {}", .0.join(", "))]
pub struct UnknownChoice(&'static [&'static str]);

/// An enum whose variants have names on the command line and in JSON.
macro_rules! choice {
    ($(#[$about:meta])* $choice:ident { $($(#[$note:meta])* $variant:ident = $name:literal,)+ }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $choice {
            $($(#[$note])* $variant,)+
        }

        impl $choice {
            /// Every choice.
            pub const ALL: &[Self] = &[$(Self::$variant),+];
            /// Every choice's name, in the same order.
            #[doc(hidden)]
            pub const NAMES: &[&str] = &[$($name),+];
        }

        impl fmt::Display for $choice {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.pad(Self::NAMES[*self as usize])
            }
        }

        impl FromStr for $choice {
            type Err = UnknownChoice;

            fn from_str(name: &str) -> Result<Self, UnknownChoice> {
                match name {
                    $($name => Ok(Self::$variant),)+
                    _ => Err(UnknownChoice(Self::NAMES)),
                }
            }
        }
    };
}

choice! {
    /// A VU1 microprogram.
    Program {
        /// The article's loop: each fragment's work is done for every strip vertex.
        Paper = "paper",
        /// Linear work is folded together once for each rib, which takes lights to object space.
        Hoisted = "hoisted",
        /// As `Hoisted`, but a vertex that two strips share is computed once and stored twice.
        #[default]
        Shared = "shared",
    }
}

choice! {
    /// A way of buffering VU1's input and output.
    Dataflow {
        /// One buffer, worked in place. The primitive is sent for each rib.
        Single = "single",
        /// One input and one output.
        Double = "double",
        /// Three buffers in rotation, worked in place. The primitive is sent for each rib.
        Triple = "triple",
        /// The article's own: one header, the primitive, and two outputs.
        Paper = "paper",
        /// The primitive stays in VU memory. Two headers and two outputs alternate, through BASE,
        /// OFFSET and XTOP.
        #[default]
        Quad = "quad",
    }
}

choice! {
    /// A way of running VU1 on the host.
    Engine {
        /// One instruction pair at a time.
        #[cfg_attr(not(feature = "jit"), default)]
        Interpreter = "interpreter",
        /// As machine code. It needs the `jit` feature, and is then the default.
        #[cfg_attr(feature = "jit", default)]
        Jit = "jit",
    }
}

impl Engine {
    /// Whether this engine can run here. Where it cannot, the interpreter draws instead.
    pub fn check(self) -> Result<(), NoJit> {
        self.for_vu().check()
    }

    pub(crate) fn for_vu(self) -> lifeform_vu::Engine {
        match self {
            Self::Interpreter => lifeform_vu::Engine::Interpreter,
            Self::Jit => lifeform_vu::Engine::Jit,
        }
    }
}

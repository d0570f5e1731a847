//! The two drawing paths, and the ways to show them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Wgpu,
    Console,
    SideBySide,
    Difference,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Path {
    Wgpu,
    Console,
}

impl Mode {
    pub(crate) const ALL: [Self; 4] = [Self::Wgpu, Self::Console, Self::SideBySide, Self::Difference];

    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::Wgpu => Path::Wgpu.label(),
            Self::Console => Path::Console.label(),
            Self::SideBySide => "side by side",
            Self::Difference => "difference",
        }
    }

    pub(crate) fn paths(self) -> &'static [Path] {
        match self {
            Self::Wgpu => &[Path::Wgpu],
            Self::Console => &[Path::Console],
            Self::SideBySide | Self::Difference => &[Path::Wgpu, Path::Console],
        }
    }
}

impl Path {
    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::Wgpu => "wgpu",
            Self::Console => "PS2",
        }
    }
}

//! The choice of vector instructions, made at run time.

use fearless_simd::{Level, Simd};

/// A set of vector instructions that this computer has.
#[derive(Clone, Copy, Debug)]
pub struct Instructions(Level);

/// Code that is built once for each set. All that it calls with vectors must be inlined into it.
pub(in crate::gs) trait Kernel {
    type Output;

    fn run<S: Simd>(self, simd: S) -> Self::Output;
}

impl Default for Instructions {
    /// The best.
    fn default() -> Self {
        Self(Level::new())
    }
}

#[cfg(target_arch = "x86_64")]
impl Instructions {
    /// Every set that this computer has, the best first.
    pub fn all() -> Vec<Self> {
        let best = Level::new();
        let levels = [
            best.as_avx2().map(Level::Avx2),
            best.as_sse4_2().map(Level::Sse4_2),
            best.as_sse2().map(Level::Sse2),
        ];
        levels.into_iter().flatten().map(Self).collect()
    }

    /// Nothing here is wider than AVX2, so AVX-512 is not worth its time to build.
    #[inline]
    pub(in crate::gs) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match (self.0.as_avx2(), self.0.as_sse4_2(), self.0.as_sse2()) {
            (Some(simd), ..) => run_with(simd, kernel),
            (_, Some(simd), _) => run_with(simd, kernel),
            (.., simd) => run_with(simd.expect("SSE2 is part of x86-64"), kernel),
        }
    }
}

#[cfg(not(target_arch = "x86_64"))]
impl Instructions {
    /// Every set that this computer has, the best first.
    pub fn all() -> Vec<Self> {
        vec![Self::default()]
    }

    #[inline]
    pub(in crate::gs) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        fearless_simd::dispatch!(self.0, simd => run_with(simd, kernel))
    }
}

impl Instructions {
    /// Whether vectors have more than 128 bits.
    #[cfg(feature = "jit")]
    pub(in crate::gs) fn are_wide(self) -> bool {
        self.name().starts_with("Avx")
    }

    /// The set that code run with this one really uses, such as "Avx2" or "Neon".
    pub fn name(self) -> &'static str {
        struct Name;
        impl Kernel for Name {
            type Output = &'static str;

            fn run<S: Simd>(self, _: S) -> &'static str {
                std::any::type_name::<S>().rsplit(':').next().unwrap_or_default()
            }
        }
        self.run(Name)
    }
}

#[inline(never)]
fn run_with<S: Simd, K: Kernel>(simd: S, kernel: K) -> K::Output {
    simd.vectorize(
        #[inline(always)]
        || kernel.run(simd),
    )
}

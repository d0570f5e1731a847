//! Refusing a picture whose options are each in range, but together would take hours.

use anyhow::{Result, ensure};
use lifeform_horn::{Detail, Form};
use lifeform_picture::Size;

use crate::output::grouped;

/// Any form within the default limit on ribs passes at the default detail and one sample.
const USUAL_TRIANGLES: u64 = 4_000_000_000;
/// 128 in each pixel of the largest picture, or the most samples at 3840x2160.
const MOST_SAMPLES: u64 = 1 << 35;

#[derive(clap::Args, Clone)]
pub(crate) struct Workload {
    /// Refuse a picture of more triangles than this, counting each once for every sample
    #[arg(long, value_name = "N", default_value_t = USUAL_TRIANGLES)]
    max_triangles: u64,
}

impl Default for Workload {
    fn default() -> Self {
        Self { max_triangles: USUAL_TRIANGLES }
    }
}

impl Workload {
    pub(crate) fn check_triangles(&self, form: &Form, detail: Detail, samples: u32) -> Result<()> {
        let triangles = form.census(detail).triangles;
        let times = if samples > 1 { format!(" for each of {samples} samples") } else { String::new() };
        ensure!(
            triangles.saturating_mul(samples.into()) <= self.max_triangles,
            "at --detail {detail} it has {} triangles{times}, and --max-triangles is {}; raise that, or lower {}",
            grouped(triangles),
            grouped(self.max_triangles),
            if samples > 1 { "--detail or --samples" } else { "--detail" }
        );
        Ok(())
    }
}

pub(crate) fn check_samples(size: Size, samples: u32) -> Result<()> {
    let most = MOST_SAMPLES / size.area() as u64;
    ensure!(
        u64::from(samples) <= most,
        "at --size {size} a pixel may have {} samples, not {}; lower --samples or --size",
        grouped(most),
        grouped(samples.into())
    );
    Ok(())
}

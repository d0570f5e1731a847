//! What a device has reported, kept for us to ask about in place of wgpu's panics.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::GpuError;

/// Watches one device.
#[doc(hidden)]
pub struct Health {
    device: wgpu::Device,
    /// The first error since the last [`Health::check`].
    fault: Arc<Mutex<Option<GpuError>>>,
    /// A loss is for good.
    loss: Arc<OnceLock<GpuError>>,
    /// What the file that tests lose devices with held when this one was opened.
    cue: Option<Vec<u8>>,
}

impl Health {
    /// Takes over the device's errors.
    pub fn watch(device: &wgpu::Device) -> Self {
        let (fault, loss) = (Arc::new(Mutex::new(None)), Arc::new(OnceLock::new()));
        let (reported, lost) = (Arc::clone(&fault), Arc::clone(&loss));
        device.on_uncaptured_error(Arc::new(move |error| {
            reported.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(GpuError::device(error));
        }));
        device.set_device_lost_callback(move |_, cause| {
            let cause = if cause.is_empty() { "it was destroyed".into() } else { cause };
            lost.set(GpuError::DeviceLost(cause)).ok();
        });
        Self { device: device.clone(), fault, loss, cue: read_cue() }
    }

    /// Gives the device's loss, or else the first error since the last call.
    pub fn check(&self) -> Result<(), GpuError> {
        let is_cued = read_cue() != self.cue;
        if is_cued {
            self.device.destroy();
        }
        let fault = self.fault.lock().unwrap_or_else(PoisonError::into_inner).take();
        if fault.is_some() || is_cued {
            // Using a lost device can raise other errors before a poll tells of the loss.
            self.poll().ok();
        }
        self.loss.get().cloned().or(fault).map_or(Ok(()), Err)
    }

    /// Waits for the submitted work.
    pub(crate) fn wait(&self) -> Result<(), GpuError> {
        let polled = self.poll();
        self.check().and(polled)
    }

    /// Runs code that panics if the device is lost meanwhile, as wgpu's and egui's can.
    pub fn guard<T>(&self, work: impl FnOnce() -> T) -> Result<T, GpuError> {
        self.loss.get().cloned().map_or(Ok(()), Err)?;
        catch_unwind(AssertUnwindSafe(work))
            .map_err(|_| self.loss.get().cloned().unwrap_or_else(|| GpuError::device("it stopped answering")))
    }

    fn poll(&self) -> Result<(), GpuError> {
        self.guard(|| self.device.poll(wgpu::PollType::wait_indefinitely()))?
            .map(drop)
            .map_err(GpuError::device)
    }
}

/// In a development build, changing the file that `LIFEFORM_LOSE_DEVICES` names destroys every open device.
fn read_cue() -> Option<Vec<u8>> {
    if cfg!(debug_assertions) { std::fs::read(std::env::var_os("LIFEFORM_LOSE_DEVICES")?).ok() } else { None }
}

//! Drives the console through its public interface. Tags and codes are written in hex, as the
//! hardware's documentation gives them, so that the crate's own encoders are not trusted.

mod builder;
mod captures;
mod dmac;
mod errors;
mod gif;
mod gs;
mod gs_errors;
mod lines;
mod pixels;
mod raster;
mod support;
mod textures;
mod timing;
mod uploads;
mod vif;

//! Drives the console through its public interface. Tags and codes are written in hex, as the
//! hardware's documentation gives them, so that the crate's own encoders are not trusted.

mod builder;
mod captures;
mod dmac;
mod errors;
mod gif;
mod gs;
mod raster;
mod support;
mod timing;
mod vif;

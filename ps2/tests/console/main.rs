//! Drives the console through its public interface. Tags and codes are written in hex, as the
//! hardware's documentation gives them, so that the crate's own encoders are not trusted.

mod builder;
mod chain_file;
mod dmac;
mod drawing;
mod errors;
mod gif;
mod gs;
mod gs_errors;
mod lines;
mod observer;
mod paths;
mod pixels;
mod raster;
mod scenes;
mod spans;
mod support;
mod textures;
mod timing;
mod unpack;
mod uploads;
mod vif;

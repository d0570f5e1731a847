//! The real binary, driven as a user would drive it.

mod commands;
mod desktop;
mod paths;
mod support;
mod window;

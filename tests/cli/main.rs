//! The real binary, driven as a user would drive it.

mod breeding;
mod commands;
mod desktop;
mod paths;
mod scripts;
mod studio;
mod support;
mod vu_run;
mod window;

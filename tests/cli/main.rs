//! The real binary, driven as a user would drive it.

mod animate;
mod bench;
mod breeding;
mod commands;
mod desktop;
mod dma_dis;
mod dma_run;
mod export;
mod looks;
mod meshes;
mod methods;
mod paths;
mod render;
mod scripts;
mod studio;
mod support;
mod vcl;
mod vu_asm;
mod vu_debug;
mod vu_run;
mod window;
mod window_looks;

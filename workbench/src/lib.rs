//! Tools for anyone's VU1 microcode and DMA chains.

#![forbid(unsafe_code)]

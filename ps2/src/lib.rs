//! The PlayStation 2's DMAC, VIF1, GIF and GS around VU1, on one clock.

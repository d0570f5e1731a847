//! Turns a Lifeform scene into a PlayStation 2 DMA chain.

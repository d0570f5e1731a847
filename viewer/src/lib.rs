//! Lifeform's window.

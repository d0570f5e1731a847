//! Lifeform's pictures: pixels, PNG files and comparison.

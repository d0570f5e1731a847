//! Lifeform's built-in genomes.

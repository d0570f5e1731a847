//! Grows a Form Build genome into ribs, and holds the scene that renderers draw.

// Three parallel lights and ambient, as in Robin Green's article.
//! chain: facing, light, paint

//! A method's texture: a PNG, or a function that the host works out for each texel.

use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use lifeform_picture::{Picture, Size};

use crate::algebra::Graph;
use crate::error::Fault;
use crate::header::{Header, Link};
use crate::inline::{Inliner, Value, parameter_values};
use crate::link::{Code, scope};
use crate::uniform::{Formulas, RIBS_AT_ONCE, Rate};

const PAINTED_SIDE: u32 = 128;
/// Beside a 640x448 frame, the GS has room for one of this size.
const LONGEST_SIDE: u32 = 512;
/// Of a PNG, before it is resized.
const LONGEST_FILE_SIDE: u32 = 8192;

#[derive(Debug)]
pub(crate) enum Texture {
    File(Arc<Picture>),
    /// With the last picture, and the values that it was painted for.
    Painted(Formulas, Mutex<Option<(Vec<f64>, Arc<Picture>)>>),
}

impl Texture {
    pub(crate) fn of(
        code: &Code,
        header: &Header,
        mut load: impl FnMut(&str) -> Result<Vec<u8>, String>,
    ) -> Result<Option<Self>, Fault> {
        let Some((line, name)) = &header.texture else { return Ok(None) };
        if let Some(file) = name.strip_prefix('"').map(|rest| rest.trim_end_matches('"')) {
            let picture = load(file).and_then(|bytes| decode(&bytes).map_err(|it| format!("{file}: {it}")));
            return Ok(Some(Self::File(fitted(&picture.map_err(|cause| (*line, cause))?).into())));
        } else if name.contains('.') {
            return Err((*line, "put a file's name in double quotes".to_owned()));
        }
        let link = Link { line: *line, fragment: name.clone(), output: None };
        let step = code.step(&link, &mut scope(header, &[("uv", "vec2f")])?)?;
        if step.returns_struct || step.outputs[0].1 != "vec3f" {
            return Err((*line, format!("the texture `{name}` must return a `vec3f`")));
        }
        let mut graph = Graph::default();
        let mut values = parameter_values(&mut graph, &header.parameters, 0);
        values.insert("uv".to_owned(), Value::Numbers(graph.inputs(Rate::Rib, 0..2, false)));
        let arguments = step.inputs.iter().map(|(name, _)| values[name].clone()).collect();
        let colour = Inliner::new(code, &mut graph).call(step.function, arguments)?.numbers();
        Ok(Some(Self::Painted(
            graph.uniforms.formulas(colour.iter().map(|it| it.constant)),
            Mutex::default(),
        )))
    }

    pub(crate) fn file(&self) -> Option<Arc<Picture>> {
        if let Self::File(picture) = self { Some(picture.clone()) } else { None }
    }

    pub(crate) fn picture(&self, values: &[[f32; 3]]) -> Arc<Picture> {
        let (formulas, last) = match self {
            Self::File(picture) => return picture.clone(),
            Self::Painted(formulas, last) => (formulas, last),
        };
        let values: Vec<f64> = values.as_flattened().iter().map(|&value| value.into()).collect();
        let mut last = last.lock().unwrap_or_else(PoisonError::into_inner);
        last.take_if(|(known, _)| *known != values);
        last.get_or_insert_with(|| (values.clone(), paint(formulas, &values).into())).1.clone()
    }
}

fn decode(png: &[u8]) -> Result<Picture, String> {
    if !lifeform_picture::is_png(png) {
        return Err("a texture is a PNG file, and this is not one".to_owned());
    }
    // A PNG's first chunk starts with its width and height.
    let sides = png.get(16..24).unwrap_or_default().as_chunks().0;
    if sides.iter().any(|&side| u32::from_be_bytes(side) > LONGEST_FILE_SIDE) {
        return Err(format!("a texture can be at most {LONGEST_FILE_SIDE} pixels a side"));
    }
    Picture::from_png(png).map_err(|error| error.to_string())
}

/// The file that the method in `method_file` names as its texture. Methods get passed around, so it must
/// lie in or below the method's own folder, wherever links lead. Either slash parts folders.
///
/// # Errors
///
/// If it lies elsewhere, or is something other than a file.
pub fn texture_path(method_file: &Path, name: &str) -> Result<PathBuf, String> {
    let (folder, name) = (method_file.parent().unwrap_or(Path::new("")), name.replace('\\', "/"));
    let path = folder.join(&name);
    let goes_down =
        Path::new(&name).components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
    // A file that is missing is left for its reader to report.
    let leads_out = || {
        path.canonicalize()
            .is_ok_and(|real| !folder.join(".").canonicalize().is_ok_and(|folder| real.starts_with(folder)))
    };
    if !goes_down || leads_out() {
        return Err(format!(
            "the texture `{name}` is outside the method's folder; copy it into that folder, or below"
        ));
    }
    if path.exists() && !path.is_file() {
        return Err(format!("the texture `{name}` is not a file"));
    }
    Ok(path)
}

fn paint(formulas: &Formulas, values: &[f64]) -> Picture {
    let mut picture = Picture::filled(Size::clamped(PAINTED_SIDE, PAINTED_SIDE), [0; 3]);
    let mut sheet = formulas.for_frame(values);
    let uv = |place: u32| {
        [place % PAINTED_SIDE, place / PAINTED_SIDE].map(|it| (f64::from(it) + 0.5) / f64::from(PAINTED_SIDE))
    };
    for (first, pixels) in (0..).step_by(RIBS_AT_ONCE).zip(picture.pixels_mut().chunks_mut(RIBS_AT_ONCE)) {
        sheet.for_ribs(&std::array::from_fn::<_, RIBS_AT_ONCE, _>(|index| uv(first + index as u32)));
        for (index, pixel) in pixels.iter_mut().enumerate() {
            for (channel, value) in pixel.iter_mut().zip(sheet.results(index)) {
                *channel = (value * 255.0).round() as u8;
            }
        }
    }
    picture
}

/// The GS takes only sides that are powers of two. Each new texel is the mean of those under it.
fn fitted(picture: &Picture) -> Picture {
    let (width, height) = (picture.size().width(), picture.size().height());
    let [new_width, new_height] = [width, height].map(|side| side.next_power_of_two().clamp(8, LONGEST_SIDE));
    let under = |at: u32, old: u32, new: u32| at * old / new..((at + 1) * old).div_ceil(new);
    let mut fitted = Picture::filled(Size::clamped(new_width, new_height), [0; 3]);
    for (place, pixel) in (0..).zip(fitted.pixels_mut()) {
        let (columns, rows) =
            (under(place % new_width, width, new_width), under(place / new_width, height, new_height));
        let count = (columns.len() * rows.len()) as u32;
        for (channel, level) in pixel[..3].iter_mut().enumerate() {
            let places = rows
                .clone()
                .flat_map(|row| columns.clone().map(move |column| (row * width + column) as usize));
            *level = ((places.map(|at| u32::from(picture.pixels()[at][channel])).sum::<u32>() + count / 2)
                / count) as u8;
        }
    }
    fitted
}

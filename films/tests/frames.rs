//! What the frames show, with nothing drawn.

use std::ops::ControlFlow;

use glam::Vec3;
use lifeform_films::{Film, FilmError, FilmOptions, Motion, RecordOptions, record};
use lifeform_formbuild::{Genome, parse};
use lifeform_horn::{Form, GrowOptions, Rib, Scene, grow};
use lifeform_picture::{Picture, Size};

const TUSK: &str = "tusk := horn ribs (12) sphere (1) stack (12) bend (40) grow (0.5)";

fn genome(text: &str) -> Genome {
    parse("test", text).unwrap_or_else(|errors| panic!("{errors}"))
}

fn built_in(name: &str) -> Genome {
    lifeform_genomes::find(name).unwrap().script().parse().unwrap()
}

fn scenes(genomes: &[Genome], options: &FilmOptions) -> Vec<Scene> {
    let film = Film::new(genomes, options).unwrap();
    (0..options.frames).map(|number| film.frame(number).unwrap().scene).collect()
}

/// The most that any rib must move, swell or change colour to be found in the other form, in bounding
/// radii. A rib may also come from nothing, at the cost of its radius.
fn change(a: &Form, b: &Form) -> f64 {
    let unit = a.bounds().radius;
    let one_way = |a: &Form, b: &Form| {
        let cost = |rib: &Rib| {
            let ball = a.rib_bounds(rib);
            let from = |other: &Rib| {
                let other_ball = b.rib_bounds(other);
                let colour = f64::from(Vec3::from(rib.colour).distance(other.colour.into()));
                ball.centre.distance(other_ball.centre)
                    + (ball.radius - other_ball.radius).abs()
                    + colour * ball.radius
            };
            b.ribs().iter().map(from).fold(ball.radius, f64::min)
        };
        a.ribs().iter().map(cost).fold(0.0, f64::max)
    };
    one_way(a, b).max(one_way(b, a)) / unit
}

fn greatest_change(scenes: &[Scene]) -> f64 {
    scenes.windows(2).map(|pair| change(&pair[0].form, &pair[1].form)).fold(0.0, f64::max)
}

/// A jump stays as large however many frames there are. Steady change shrinks with the step.
#[track_caller]
fn assert_smooth(texts: &[&str], motion: Motion) {
    let genomes: Vec<_> = texts.iter().map(|text| genome(text)).collect();
    let [coarse, fine] = [300, 1200].map(|frames| {
        let mut scenes = scenes(&genomes, &FilmOptions::new(motion, frames));
        scenes.extend((motion == Motion::Morph).then(|| scenes[0].clone()));
        greatest_change(&scenes)
    });
    assert!(fine > 0.0 && fine < 0.35 * coarse, "{coarse} and {fine} in {texts:?}");
}

#[test]
fn no_morph_pops_and_each_loop_closes() {
    let stripes = "palette (colour (1, 0, 0), colour (0, 0, 1))";
    let pairs = [
        (format!("{TUSK} cube (1) {stripes} jitter (0.3);"), format!("{TUSK} cube (1) {stripes} jitter (0.3);").replace("(12) sphere", "(19) sphere")),
        (format!("{TUSK} jitter (0.5, 1);"), format!("{TUSK} jitter (0.5, 2);")),
        (format!("{TUSK}; a := radial (tusk, 2);"), format!("{TUSK}; a := radial (tusk bend (50), 4);")),
        (format!("{TUSK}; a := chain (tusk, a) depth (1);"), format!("{TUSK}; a := chain (tusk, a) depth (3);")),
        (format!("{TUSK};"), format!("{TUSK}; limb := horn ribs (5) cone (1, 2) stack (-7); a := group (tusk, limb);")),
        (format!("{TUSK};"), "ring := torus (2, 0.5) stretch (1, 2, 1) metal; a := mirror (radial (ring offset (4, 1, 0), 5));".into()),
    ];
    pairs.iter().for_each(|(a, b)| assert_smooth(&[a, b], Motion::Morph));
}

#[test]
fn a_bend_morphs_by_genes_and_a_whirling_pitch_by_ribs() {
    let spray = |bend, pitch| genome(&format!("{TUSK} bend ({bend}); a := branch (tusk, 30, 180, {pitch});"));
    let middle = |other| {
        let film = Film::new(&[spray(0, 137), other], &FilmOptions::new(Motion::MorphOnce, 3)).unwrap();
        film.frame(1).unwrap().genome
    };
    assert_eq!(middle(spray(60, 137)).unwrap().text(), spray(30, 137).text());
    assert!(middle(spray(0, 200)).is_none());
}

#[test]
fn growth_never_pops() {
    let text = format!(
        "{TUSK} head (sphere (2)); a := group (chain (tusk, radial (tusk bend (60), 3) web (2, 0.3)), ribcage (tusk, tusk, 2));"
    );
    assert_smooth(&[&text], Motion::Growth);
}

#[test]
fn children_grow_after_their_parents_and_horns_stay_whole() {
    let text = format!("{TUSK}; twig := horn ribs (8) sphere (1) stack (8); a := chain (tusk, twig);")
        .replace("sphere (1)", "sphere (2)");
    let whole = grow(&genome(&text), &GrowOptions::default()).unwrap();
    let scenes = scenes(&[genome(&text)], &FilmOptions::new(Motion::Growth, 60));
    assert!(scenes[0].form.ribs().len() < 3);
    for Scene { form, .. } in &scenes {
        // The ribs are a first stretch of the whole form's, each less grown than the one before it.
        assert!(form.ribs().iter().zip(whole.ribs()).all(|(rib, grown)| rib.seed == grown.seed));
        let shares: Vec<_> = form
            .ribs()
            .iter()
            .zip(whole.ribs())
            .map(|(rib, grown)| rib.largest_scale() / grown.largest_scale())
            .collect();
        assert!(shares.is_sorted_by(|a, b| a + 1e-6 >= *b), "{shares:?}");
        let balls: Vec<_> = form.ribs().iter().map(|rib| form.rib_bounds(rib)).collect();
        assert!(
            balls
                .windows(2)
                .all(|pair| pair[0].centre.distance(pair[1].centre) < pair[0].radius + pair[1].radius)
        );
    }
}

#[test]
fn every_gallery_genome_grows_to_exactly_itself() {
    for genome in lifeform_genomes::ALL.iter().map(|it| built_in(it.name)) {
        let whole = grow(&genome, &GrowOptions::default()).unwrap();
        let scenes = scenes(&[genome], &FilmOptions::new(Motion::Growth, 6));
        assert!(scenes.is_sorted_by_key(|scene| scene.form.ribs().len()));
        assert!(scenes[0].form.ribs().len() < whole.ribs().len());
        assert!(scenes[5].form.ribs() == whole.ribs());
    }
}

#[test]
fn one_lens_holds_every_frame_and_is_well_filled() {
    let films: [(Motion, &[&str]); 3] = [
        (Motion::Turntable, &["lobster"]),
        (Motion::Growth, &["horn"]),
        (Motion::Morph, &["horn", "ammonite", "ribcage"]),
    ];
    for (motion, names) in films {
        let genomes: Vec<_> = names.iter().map(|name| built_in(name)).collect();
        let scenes = scenes(&genomes, &FilmOptions::new(motion, 200));
        let mut furthest = 0.0_f64;
        for scene in &scenes {
            let steady = |scene: &Scene| (scene.camera.framing, scene.form.bounds(), scene.form.floor());
            assert_eq!(steady(scene), steady(&scenes[0]));
            let view = scene.view(200, 200);
            let pixels = scene
                .form
                .ribs()
                .iter()
                .map(|rib| view.world_to_raster.project_point3(rib.matrix.translation.as_dvec3()));
            furthest =
                pixels.map(|pixel| (pixel.truncate() - 100.0).abs().max_element()).fold(furthest, f64::max);
        }
        assert!((70.0..100.0).contains(&furthest), "{motion:?}: {furthest}");
    }
}

#[test]
fn turns_stops_and_bounces_fall_on_the_right_frames() {
    let genomes = [12, 15, 18].map(|ribs| genome(&format!("a := horn ribs ({ribs}) sphere (1) stack (9);")));
    let yaws: Vec<_> = scenes(&genomes[..1], &FilmOptions::new(Motion::Turntable, 4))
        .iter()
        .map(|it| it.camera.yaw)
        .collect();
    assert_eq!(yaws, [35.0, 125.0, 215.0, 305.0]);
    let ribs = |options: &FilmOptions| {
        scenes(&genomes, options).iter().map(|it| it.form.ribs().len()).collect::<Vec<_>>()
    };
    assert_eq!(ribs(&FilmOptions::new(Motion::Morph, 6)), [12, 14, 15, 17, 18, 15]);
    assert_eq!(ribs(&FilmOptions::new(Motion::MorphOnce, 3)), [12, 15, 18]);
    let mut options = FilmOptions::new(Motion::Morph, 4);
    options.bounces = true;
    assert_eq!(ribs(&options), [12, 15, 18, 15]);
}

#[test]
fn a_failed_recording_resumes_and_a_cancelled_one_leaves_nothing() {
    let film = Film::new(&[genome(TUSK)], &FilmOptions::new(Motion::Turntable, 8)).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.gif");
    let run = |last_yaw: f64, stop_at: f32| {
        let paint = |scene: &Scene| match scene.camera.yaw {
            yaw if yaw > last_yaw => Err("the adapter was lost".into()),
            yaw => Ok(Picture::filled(Size::clamped(4, 4), [(yaw / 2.0) as u8; 3])),
        };
        let progress =
            |share| if share > stop_at { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
        record(&film, &path, &RecordOptions::default(), paint, progress)
    };
    for stop_at in [0.3, 0.95] {
        assert!(matches!(run(999.0, stop_at), Err(FilmError::Cancelled)));
        assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    }
    assert_eq!(run(130.0, 2.0).unwrap_err().to_string(), "cannot draw frame 3: the adapter was lost");
    assert!(!path.exists());
    let recorded = run(999.0, 2.0).unwrap();
    assert_eq!((recorded.kept, recorded.drawn, folder.path().read_dir().unwrap().count()), (3, 5, 1));
}

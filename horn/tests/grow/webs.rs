//! Webs: where threads run, and how many there are.

use glam::Vec3;
use lifeform_horn::Primitive;

use crate::{assert_near, form, refusal, ribs};

/// It draws nothing, and its last rib would stand at x = 4.
const RAY: &str = "ray := horn ribs (5) move (5, 0, 0);";

fn threads(text: &str) -> Vec<[Vec3; 2]> {
    let form = form(&format!("{RAY} a := {text};"));
    assert!(form.primitives().iter().all(|it| *it == Primitive::Cylinder { radius: 1.0, height: 1.0 }));
    form.ribs().iter().map(|rib| [-0.5, 0.5].map(|y| rib.matrix.transform_point3(Vec3::Y * y))).collect()
}

#[test]
fn a_radial_web_is_rings() {
    let found = threads("radial (ray, 4) web (2, 0.1) stack (1)");
    assert_eq!(found.len(), 8);
    for (ring, reach) in found.chunks(4).zip([2.0, 4.0]) {
        let corners = [[reach, 1.0, 0.0], [0.0, 1.0, -reach], [-reach, 1.0, 0.0], [0.0, 1.0, reach]];
        for (side, [from, to]) in ring.iter().enumerate() {
            assert_near(*from, corners[side]);
            assert_near(*to, corners[(side + 1) % 4]);
        }
    }
    let rib = ribs(&format!("{RAY} a := radial (ray, 4) web (2, 0.1) grow (3);"))[0];
    assert!((rib.matrix.matrix3.x_axis.length() - 0.3).abs() < 1e-6 && !rib.is_mirrored());
}

#[test]
fn a_thread_sags_towards_the_roots() {
    let found = threads("mirror (ray bend (45)) web (1, 0.1, 0.25)");
    assert_eq!(found.len(), 6);
    // It is 4√2 long and 2√2 up, so its middle drops to √2.
    assert_near(found[2][1], [0.0, std::f32::consts::SQRT_2, 0.0]);
}

#[test]
fn each_form_has_its_neighbours() {
    let cases = [
        ("group (ray, mirror (ray bend (9)), chain (ray, ray))", 3),
        ("radial (ray, 2)", 1),
        ("radial (mirror (ray bend (9)), 3)", 6),
        ("group (radial (ray, 5))", 5),
        ("ribcage (ray, ray, 4)", 6),
        ("horn ribs (7) ray stack (9)", 6),
        ("group (horn ribs (7) ray stack (9))", 6),
        ("group (ray)", 0),
    ];
    for (form, joins) in cases {
        assert_eq!(threads(&format!("{form} web (3, 0.1)")).len(), 3 * joins, "{form}");
    }
    assert!(threads("ribcage (ray bend (90), ray, 4) web (1, 0.1)").iter().all(|[from, to]| from.z == to.z));
}

#[test]
fn a_branch_joins_near_arms_and_not_successive_ones() {
    // Two hundred tips on a ball of radius 4 lie about 1 apart.
    let found = threads("branch (ray bend (90), 200, 360, 137.5) web (1, 0.1)");
    assert!(found.len() > 350 && found.iter().all(|[from, to]| from.distance(*to) < 2.0), "{}", found.len());
}

#[test]
fn threads_follow_jittered_spokes() {
    let ribs = ribs(
        "ray := horn ribs (2) sphere (1) stack (8); fan := mirror (ray bend (30)) jitter (0.5) web (1, 0.1); a := fan;",
    );
    assert_near(
        ribs[4].matrix.translation,
        ribs[1].matrix.translation.midpoint(ribs[3].matrix.translation).into(),
    );
}

#[test]
fn a_web_goes_when_its_spokes_are_too_small() {
    let text = "t := chain (horn ribs (2) sphere (1) stack (2) grow (0.5), mirror (t bend (30)) web (1, 0.1)) depth (9, 0.25);";
    assert_eq!(ribs(text).len(), 2 * 7 + 3);
}

#[test]
fn huge_webs_are_refused() {
    let cause = |form: &str| refusal(&format!("{RAY} a := {form};")).first().cause().to_owned();
    assert!(cause("radial (ray, 4) web (1e12, 1)").starts_with("`a` has 4,000,000,000,000 ribs"));
    assert!(cause("radial (radial (ray, 1e9), 1e9) web (1, 1)").starts_with("`a` is too intricate"));
    assert_eq!(cause("radial (ray, 4) web (1, 1, 1e300)"), "`a` places a rib whose matrix is not finite");
}

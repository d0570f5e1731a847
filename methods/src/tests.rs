//! Linking, and what the VU1 back end computes.

use glam::{DAffine3, DMat3, DMat4, DVec3, Vec3};
use lifeform_vu::{Floats, Vu};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::vu::{FrameInputs, RibInputs, Variant, VertexCode};
use crate::{BUILT_IN, Look, Method, MethodError};

const HOISTED: Variant = Variant { hoists: true, clips: false, is_uneven: false };

fn parse(text: &str) -> Result<Method, MethodError> {
    Method::parse("a.wgsl", text, |name| Err(format!("there is no {name}")))
}

fn upper_count(code: &VertexCode) -> usize {
    let is_lower = |line: &&String| ["loi", "div", "move"].iter().any(|it| line.starts_with(it));
    code.lines.iter().filter(|line| !is_lower(line) && !line.ends_with("vf00, q")).count()
}

/// Runs `body`, a function of `a` and `b` that vary and of `k` that does not, on VU1.
fn check(body: &str, tolerance: f32, expected: impl Fn(Vec3, Vec3) -> Vec3) {
    let text = format!(
        "//! chain: f\n//! texture: t\n//! param k: f32 = 2.5 in 0..9\n//! param part: f32 = 0\n\
         struct F {{ colour: vec3f, uv: vec2f }}\nfn t(uv: vec2f) -> vec3f {{ return vec3f(uv, 0.0); }}\n\
         fn g(a: vec3f, b: vec3f, k: f32) -> vec3f {{ {body} }}\n\
         fn f(object_position: vec3f, object_normal: vec3f, k: f32, part: f32) -> F {{\n\
         let r = g(object_position, object_normal, k); return F(vec3f(1.0), r.xy * (1.0 - part) + r.zz * part); }}"
    );
    let code = VertexCode::new(&parse(&text).unwrap(), HOISTED).unwrap();
    let loads = code.loads.iter().map(|it| {
        format!(
            "lq.{} {}, {}(vi00)\n",
            it.fields,
            it.register,
            it.qword + 100 + 100 * usize::from(it.is_per_rib)
        )
    });
    let source = format!(
        ".syntax new\n.init_vf_all\n.init_vi_all\n--enter\n--endenter\nlq position, 0(vi00)\nlq normal, 1(vi00)\n{}{}\nsq.xy {}, 2(vi00)\n--exit\n--endexit",
        loads.collect::<String>(),
        code.lines.join("\n"),
        code.st.as_ref().unwrap()
    );
    let compiled =
        lifeform_vcl::compile(&source, &Default::default()).unwrap_or_else(|it| panic!("{body}\n{it}"));
    let (mut vu, mut rng) = (Vu::default(), ChaCha8Rng::seed_from_u64(1));
    vu.load(lifeform_vu::assemble(compiled.vsm()).unwrap().pairs());
    for trial in 0..120 {
        let part = trial % 2;
        let mut sheet = code.for_frame(&FrameInputs {
            world_to_gs: DMat4::IDENTITY,
            guard_scale: DVec3::ONE,
            guard_offset: DVec3::ONE,
            light_directions: DMat3::IDENTITY,
            light_colours: DMat3::IDENTITY,
            ambient: DVec3::ONE,
            eye: DVec3::ONE,
            eye_axes: DMat3::IDENTITY,
            form_centre: DVec3::ONE,
            form_radius: 1.0,
            parameters: &[[2.5; 3], [part as f32; 3]],
        });
        sheet.work_out([RibInputs {
            matrix: DAffine3::IDENTITY,
            normals: DMat3::IDENTITY,
            surface: DVec3::ONE,
        }]);
        let header = sheet.header(0).collect();
        let [a, b] = [(); 2].map(|()| Vec3::from([(); 3].map(|()| rng.random_range(-4.0..4.0))));
        let inputs = [a, b].map(|it| it.extend(7.0).to_array().map(f32::to_bits)).to_vec();
        for (at, qwords) in [(0, inputs), (100, sheet.constants()), (200, header)] {
            vu.data_mut()[at..][..qwords.len()].copy_from_slice(&qwords);
        }
        vu.set_floats(if trial < 60 { Floats::Exact } else { Floats::Fast });
        vu.start(Default::default());
        while vu.is_running() {
            vu.step().unwrap();
        }
        let expected = expected(a, b);
        for (lane, expected) in [[expected.x, expected.y], [expected.z; 2]][part].into_iter().enumerate() {
            let actual = f32::from_bits(vu.data()[2][lane]);
            assert!(
                (actual - expected).abs() <= tolerance * (1.0 + expected.abs()),
                "{body}\n{actual} for {expected}, of {a} and {b}\n{source}"
            );
        }
    }
}

#[test]
fn arithmetic_on_vu1_is_what_glam_gives() {
    const M: glam::Mat3 = glam::Mat3::from_cols_array(&[1.0, 2.0, 0.0, 0.0, 2.5, -1.0, 3.0, 0.5, 1.0]);
    let matrix = "let m = mat3x3f(1.0, 2.0, 0.0, 0.0, k, -1.0, 3.0, 0.5, 1.0);";
    let exact = |body: &str, expected: &dyn Fn(Vec3, Vec3) -> Vec3| check(body, 2e-5, expected);
    exact("return 1.0 - a * b - a.zxy * k;", &|a, b| 1.0 - a * b - Vec3::new(a.z, a.x, a.y) * 2.5);
    exact("return abs(-a - b) + abs(-a * b - b * b);", &|a, b| (a + b).abs() + (a * b + b * b).abs());
    exact("return max(vec3f(a.x, b.y + a.y, 1.0), b.zzz);", &|a, b| {
        Vec3::new(a.x, b.y + a.y, 1.0).max(Vec3::splat(b.z))
    });
    exact("return abs(a + a.x + b.y * k);", &|a, b| (a + a.x + b.y * 2.5).abs());
    exact(&format!("{matrix} return m * (a + b) + abs(a) * m + (m * transpose(m))[1];"), &|a, b| {
        M * (a + b) + M.transpose() * a.abs() + (M * M.transpose()).y_axis
    });
    exact("return mat3x3f(a, b, a * b) * b;", &|a, b| glam::Mat3::from_cols(a, b, a * b) * b);
    exact("return a / b + a / b.x + min(a, vec3f(1.0 / b.y));", &|a, b| {
        a / b + a / b.x + a.min(Vec3::splat(1.0 / b.y))
    });
    exact("return cross(a, b) + cross(a, vec3f(k, 1.0, 0.0));", &|a, b| {
        a.cross(b) + a.cross(Vec3::new(2.5, 1.0, 0.0))
    });
    exact("return reflect(a, normalize(b)) * distance(a, b);", &|a, b| {
        a.reflect(b.normalize()) * a.distance(b)
    });
    exact("return normalize(a) + normalize(b) + normalize(a - b);", &|a, b| {
        a.normalize() + b.normalize() + (a - b).normalize()
    });
    exact("return sqrt(abs(a)) + inverseSqrt(dot(b, b));", &|a, b| a.abs().map(f32::sqrt) + 1.0 / b.length());
    exact("return floor(a) + 10.0 * ceil(b) + round(a * k) + fract(b);", &|a, b| {
        a.floor() + 10.0 * b.ceil() + (a * 2.5).round() + b.fract_gl()
    });
    exact("return a % k + sign(b) + trunc(b) + step(a, b);", &|a, b| {
        a % 2.5 + b.signum() + b.trunc() + Vec3::from(a.cmple(b))
    });
    exact("return mix(a, b, saturate(a.y)) + clamp(b, vec3f(-1.0), vec3f(k));", &|a, b| {
        a.lerp(b, a.y.clamp(0.0, 1.0)) + b.clamp(Vec3::NEG_ONE, Vec3::splat(2.5))
    });
    exact("return smoothstep(vec3f(-1.0), vec3f(k), a) + pow(abs(b), vec3f(5.0));", &|a, b| {
        ((a + 1.0) / 3.5).map(|t| t.clamp(0.0, 1.0)).map(|t| t * t * (3.0 - 2.0 * t)) + b.abs().powf(5.0)
    });
    exact("return vec3f(vec3i(a * 5.0) / 3) + atan(k);", &|a, _| {
        ((a * 5.0).as_ivec3() / 3).as_vec3() + 2.5_f32.atan()
    });
}

#[test]
fn fitted_functions_are_within_a_thousandth() {
    check("return sin(a * k) + cos(b);", 1e-3, |a, b| (a * 2.5).map(f32::sin) + b.map(f32::cos));
    check("return vec3f(sin(a.x), cos(b.y), exp(b.z));", 1e-3, |a, b| {
        Vec3::new(a.x.sin(), b.y.cos(), b.z.exp())
    });
    check("return log(abs(a)) + exp2(b);", 1e-3, |a, b| a.abs().map(f32::ln) + b.map(f32::exp2));
    check("return pow(abs(a), vec3f(k));", 1e-3, |a, _| a.abs().powf(2.5));
}

#[test]
fn branches_and_loops_give_each_vertex_its_own_way() {
    let body = "if a.x > 2.0 { return b; } var r = a; for (var n = 0; n < 3; n++) { if n == 1 { continue; }
        if b[n] < 0.0 && k > 1.0 { r[n] = 5.0; } else if all(a < b) { return -a; } else { r += 1.0; } }
        return select(r, b, r > b);";
    check(body, 2e-5, |a, b| {
        let mut r = a;
        for n in [0, 2] {
            match (a.x > 2.0, b[n] < 0.0, a.cmplt(b).all()) {
                (true, ..) => return b,
                (_, true, _) => r[n] = 5.0,
                (.., true) => return -a,
                _ => r += 1.0,
            }
        }
        r.min(b)
    });
}

#[test]
fn hoisting_takes_the_plain_look_from_the_articles_twenty_instructions_to_fifteen() {
    let plain = Method::built_in("plain").unwrap();
    let count = |hoists| upper_count(&VertexCode::new(&plain, Variant { hoists, ..HOISTED }).unwrap());
    assert_eq!([count(false), count(true)], [20, 15]);
}

#[test]
fn every_built_in_method_is_valid_wgsl() {
    for name in BUILT_IN {
        let module = naga::front::wgsl::parse_str(Method::built_in(name).unwrap().wgsl()).unwrap();
        naga::valid::Validator::new(Default::default(), Default::default()).validate(&module).unwrap();
    }
}

#[test]
fn faults_are_reported_at_their_lines() {
    let fragment = |arguments: &str, body: &str| {
        format!("//! chain: f -> colour\n\nfn f(\n{arguments}\n) -> vec3f {{\n{body}\n}}")
    };
    let own =
        |code: &str| format!("{}\n/*! vcl f\n{code}\n*/", fragment("normal: vec3f", "return abs(normal);"));
    for (text, line, cause) in [
        (
            fragment("normals: vec3f", "return normals;"),
            4,
            "gives its input `normals`; did you mean `normal`?",
        ),
        (fragment("normal: vec2f", "return normal.xyy;"), 4, "takes `normal` as `vec2f`, but it is `vec3f`"),
        (fragment("", "return vec3f(1.0) +;"), 6, "expected expression"),
        ("\n//! pixel: to_eye".into(), 2, "no fragment gives `radiance`"),
        (
            format!("{}\n//! finish: blur, over", fragment("", "return vec3f();")),
            8,
            "no fragment gives `glare`",
        ),
        (
            "//! pixel: f -> radiance\nfn g() { loop {} }\nfn f() -> vec3f { g(); return vec3f(); }".into(),
            1,
            "`f` has a loop",
        ),
        (fragment("normal: vec3f", "return acos(normal);"), 6, "cannot work out `acos` for each vertex"),
        (
            fragment("normal: vec3f", "var n = normal; while n.x < 1.0 { n += 1.0; } return n;"),
            6,
            "count is not fixed",
        ),
        (
            fragment("normal: vec3f", "var n = normal; loop { n = abs(n - 1.0); } return n;"),
            6,
            "this much work",
        ),
        (fragment("normal: vec3f", "return vec3f(normal[i32(normal.x)]);"), 6, "index by a value"),
        (fragment("normal: vec3f", "return vec3f(bitcast<vec3u>(normal));"), 6, "bits"),
        ("\n//! chain: facing, paint".into(), 2, "nothing before `paint` gives its input `light`"),
        ("//! chain: facing, lihgt".into(), 1, "did you mean `light`?"),
        ("//! chain: facing".into(), 1, "no fragment gives `colour`"),
        ("".into(), 1, "needs a line"),
        ("\n//! param w: f32 = 2".into(), 2, "runs from 0 to 1"),
        ("//! chain: facing\n//! param eye: f32 = 1".into(), 2, "already an input"),
        ("\nvar<private> a: f32;".into(), 2, "no global variables"),
        (own("mul.xyz out_colour, normal, normal"), 8, "but the WGSL gives"),
        (own("abs.xyz normal, normal\nmove.xyz out_colour, normal"), 8, "changes its input `normal`"),
        (own("abs.xy out_colour, normal"), 8, "`out_colour.z` is not written"),
        (own("abs.xyz out_colour, normal\nsq normal, 0(vi00)"), 10, "only arithmetic"),
        (own("abz.xyz out_colour, normal"), 9, "abz"),
    ] {
        let error = parse(&text).and_then(|method| VertexCode::new(&method, HOISTED)).unwrap_err();
        assert!(error.line == line && error.cause.contains(cause), "{error}\n{text}");
    }
}

#[test]
fn several_faults_are_reported_at_once() {
    let error =
        parse("//! chian: f\n//! chain: f\n//! param k: f64 = 1\nfn f() -> vec3f { return nothing; }")
            .unwrap_err();
    assert_eq!((error.line, error.others().iter().map(|it| it.line).collect()), (1, vec![3, 4]));
    assert!(error.to_string().contains("\na.wgsl:4: "), "{error}");
}

fn with_body(items: &str, body: &str) -> String {
    format!("//! chain: f -> colour\n{items}\nfn f(normal: vec3f) -> vec3f {{ {body} }}")
}

/// Items numbered from 1, where `#` is an item's number and `@` that of the one before.
fn ladder(count: usize, item: &str) -> String {
    (0..count).map(|n| item.replace('#', &(n + 1).to_string()).replace('@', &n.to_string())).collect()
}

#[test]
fn text_that_would_overwhelm_a_compiler_is_refused() {
    let in_body = |body: String| with_body("", &body);
    let in_items =
        |first: &str, count, item| with_body(&(first.to_owned() + &ladder(count, item)), "return normal;");
    let first = "fn g0(p: f32) -> f32 { return p; }";
    for (text, cause) in [
        (in_body(format!("return {}normal{};", "(".repeat(100_000), ")".repeat(100_000))), "64 deep"),
        (in_body(format!("return {}normal;", "- ".repeat(100_000))), "256 operators"),
        (in_body(format!("return normal{};", ".xyz".repeat(50_000))), "256 operators"),
        (in_body(format!("return normal{};", "[0]".repeat(50_000))), "256 operators"),
        (
            in_body(format!("return {}normal{};", "(".repeat(9), ("+1".repeat(99) + ")").repeat(9))),
            "256 operators",
        ),
        (in_body(format!("if true {{}}{} return normal;", " else if true {}".repeat(9000))), "256 operators"),
        (in_body("var a: array<f32, 100000000>; return normal;".into()), "at most 16 KB"),
        (in_items("const c0 = 1;", 25, "const c# = array(c@, c@);"), "250000 words"),
        (in_items("struct S0 { a: f32 }", 25, "struct S# { a: S@, b: S@ }"), "250000 words"),
        (in_items(first, 25, "fn g#(p: f32) -> f32 { return g@(g@(p)); }"), "250000 words"),
        (in_items(first, 5000, "fn g#(p: f32) -> f32 { return g@(p); }"), "32 deep"),
        (in_items("", 5000, "const c@ = c#;"), "32 deep"),
        (format!("//! chain: {}", "light, ".repeat(300)), "256 fragments"),
        ("\n".repeat(300_000), "256 KB"),
    ] {
        let error = parse(&text).unwrap_err();
        assert!(error.cause.contains(cause), "{error}");
    }
}

#[test]
fn text_just_within_the_limits_compiles_on_an_ordinary_thread() {
    let table = format!("const table = array({});", "vec2f(-0.5, -0.25), ".repeat(500));
    for text in [
        with_body("", &format!("return {}normal{};", "(".repeat(60), ")".repeat(60))),
        with_body("", &format!("return normal{};", " + normal".repeat(250))),
        with_body("", &format!("if false {{}}{} return normal;", " else if false {}".repeat(240))),
        with_body(&table, &format!("/* {} */ return normal;", "(".repeat(999))),
        with_body(
            &("fn g0(p: vec3f) -> vec3f { return p; }".to_owned()
                + &ladder(29, "fn g#(p: vec3f) -> vec3f { return g@(p); }")),
            "return g29(normal);",
        ),
    ] {
        VertexCode::new(&parse(&text).unwrap(), HOISTED).unwrap();
    }
}

#[test]
fn an_endless_loop_never_reaches_either_path() {
    assert!(
        parse(
            "//! chain: f -> colour\nfn f(normal: vec3f) -> vec3f { while normal.x < 9.0 {} return normal; }"
        )
        .is_err()
    );
}

#[test]
fn a_fragment_that_nothing_needs_is_dropped() {
    let method = parse(
        "//! chain: odd, facing, light, paint\nfn odd(normal: vec3f) -> f32 { return acos(normal.x); }",
    )
    .unwrap();
    assert!(!method.wgsl().contains("= odd(") && method.wgsl().contains("= paint("));
    assert_eq!(upper_count(&VertexCode::new(&method, HOISTED).unwrap()), 15);
}

#[test]
fn a_painted_texture_follows_its_parameters() {
    let text =
        "//! chain: f\n//! texture: t\n//! param blue: f32 = 0.2\nstruct F { colour: vec3f, uv: vec2f }
        fn f() -> F { return F(); }\nfn t(uv: vec2f, blue: f32) -> vec3f { return vec3f(uv * 2.0, blue); }";
    let mut look = Look::new(parse(text).unwrap().into());
    assert_eq!(look.texture().unwrap().pixels()[127], [255, 2, 51, 255]);
    look.set("blue", &[1.0]).unwrap();
    assert_eq!(look.texture().unwrap().pixels()[128], [2, 6, 255, 255]);
    assert!(
        look.set("blue", &[1.5]).is_err()
            && look.set("blue", &[0.5; 3]).is_err()
            && look.set("red", &[0.5]).is_err()
    );
}

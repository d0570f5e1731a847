//! The input is a render method.

use lifeform_methods::Method;
use lifeform_methods::vu::{Variant, VertexCode};
use lifeform_vcl::Options;
use naga::valid::{Capabilities, ValidationFlags, Validator};

pub(crate) fn check(input: &[u8]) -> bool {
    let text = String::from_utf8_lossy(input);
    let method = match Method::parse("a.wgsl", &text, |_| Err("there are no files".into())) {
        Ok(method) => method,
        Err(error) => {
            assert!(!error.cause.is_empty() && error.line >= 1, "{error}");
            return false;
        }
    };
    // wgpu would panic at a shader that is not valid.
    let shader = method.wgsl();
    let module = naga::front::wgsl::parse_str(shader)
        .unwrap_or_else(|error| panic!("{}", error.emit_to_string(shader)));
    let verdict = Validator::new(ValidationFlags::all(), Capabilities::default()).validate(&module);
    verdict.unwrap_or_else(|error| panic!("{}", error.emit_to_string(shader)));

    let [hoists, clips, is_uneven] = [1, 2, 4].map(|bit| input.len() & bit != 0);
    VertexCode::new(&method, Variant { hoists, clips, is_uneven }).inspect(compile).is_ok()
}

/// What is lowered must be VCL, though it may be more than VU1 can hold.
fn compile(code: &VertexCode) {
    let mut source = ".init_vf_all\n.init_vi_all\n--enter\n--endenter\n".to_owned();
    source += "lq position, 0(vi00)\nlq normal, 1(vi00)\n";
    for load in &code.loads {
        source += &format!("lq.{} {}, {}(vi00)\n", load.fields, load.register, load.qword);
    }
    source += &code.lines.join("\n");
    for register in [&code.xyz2, &code.rgbaq].into_iter().chain(&code.st) {
        source += &format!("\nsq.xyz {register}, 0(vi00)");
    }
    source += "\n--exit\n--endexit";
    let mut options = Options::default();
    (options.new_syntax, options.schedules) = (true, false);
    if let Err(error) = lifeform_vcl::compile(&source, &options) {
        let cause = &error.diagnostics()[0].cause;
        assert!(TOO_LARGE.iter().any(|words| cause.contains(words)), "{error}\n{source}");
    }
}

const TOO_LARGE: [&str; 3] = ["registers", "micro memory", "instructions"];

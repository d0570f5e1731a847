//! Writes a method's microprogram as VCL: its contract, and a loop round each kind of vertex code.

use lifeform_methods::vu::{Load, Variant, VertexCode};

use crate::layout::{HEADER, INPUT, Layout, OUTPUT, Part, VERTEX_QWORDS};
use crate::screen::OPAQUE;
use crate::{Dataflow, Program};

/// The bits of a GIF tag's first half-word that are NLOOP. The other is EOP, and so its sign.
const NLOOP: u32 = 0x7fff;
/// The clip flags of the last vertex.
const LAST_CLIP_TESTS: u32 = 0x3f;
/// More would leave too few registers for the values of overlapping iterations.
const MOST_PRELOADED: usize = 14;

/// Each has an entry point of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Loop {
    Short,
    Clipping,
    Uneven,
}

impl Loop {
    pub(crate) const ALL: [Self; 3] = [Self::Short, Self::Clipping, Self::Uneven];

    pub(crate) fn entry(self) -> &'static str {
        ["rib", "clipped_rib", "uneven_rib"][self as usize]
    }

    pub(crate) fn label(self) -> String {
        format!("{}_vertex", self.entry())
    }

    pub(crate) fn variant(self, program: Program) -> Variant {
        Variant {
            hoists: program != Program::Paper,
            clips: self != Self::Short,
            is_uneven: self == Self::Uneven,
        }
    }

    fn purpose(self) -> &'static str {
        match self {
            Self::Short => "for a rib wholly inside the guard band and beyond the near plane",
            Self::Clipping => "for any other; sets ADC on each triangle that has a vertex outside",
            Self::Uneven => "the same, and renormalises normals, for a stretched or sheared rib",
        }
    }
}

/// What a caller must know, as comments.
pub(crate) fn contract(name: &str, codes: &[VertexCode; 3], layout: &Layout) -> String {
    let mut text = format!(
        "{name}, as the `{}` program on the `{}` dataflow. Made by Lifeform.\n\n",
        layout.program, layout.dataflow
    );
    text += "Entry points. Each draws one batch of one rib, kicks it, and may change any register.\n";
    text.extend(Loop::ALL.map(|kind| format!("  {:<12} {}\n", kind.entry(), kind.purpose())));
    text += &format!("\nMemory map, in quadwords.\n{layout}");
    let bases: Vec<String> = (0..layout.slots.len()).map(|slot| layout.base(slot).to_string()).collect();
    text += &match layout.dataflow {
        Dataflow::Quad => format!("  TOP is {} in turn.\n", bases.join(" and ")),
        _ if bases.len() > 1 => format!("  ITOP is {} in turn.\n", bases.join(", ")),
        _ => String::new(),
    };
    text += match layout.program {
        Program::Shared => {
            "\nInput. A quadword whose x is the length of the rest; then two for each vertex, its position and its\n\
             normal. The w of each is a place in the output for the vertex, with bit 15 for ADC. The caller puts\n\
             the GIF tags in the output.\n"
        }
        _ => {
            "\nInput. GIF tags, each followed by a position and a normal for each vertex. A position's w has ADC.\n"
        }
    };
    if layout.input_stride() > VERTEX_QWORDS {
        text += "A third quadword pads each vertex.\n";
    }
    let (registers, texture) =
        if codes[0].st.is_some() { ("ST, RGBAQ, XYZ2", "TME, ") } else { ("RGBAQ, XYZ2", "") };
    text += &format!(
        "\nGIF tags. PACKED, with REGS = {registers}; PRE, with IIP, {texture}and a strip or a fan. The last has EOP.\n"
    );
    text +=
        "\nConstants and headers. `projected` takes object space to GS pixels; the code shows the rest.\n";
    for ((kind, code), first) in Loop::ALL.iter().zip(codes).zip(layout.constants) {
        text += &format!("  {}\n", kind.entry());
        text.extend(
            (first..)
                .zip(&code.constants)
                .map(|(at, (what, _))| format!("    {:<10} {what}\n", format!("[{at}]"))),
        );
        text.extend(
            (0..)
                .zip(&code.header)
                .map(|(at, (what, _))| format!("    {:<10} {what}\n", format!("header+{at}"))),
        );
    }
    text.lines().map(|line| format!("; {line}").trim_end().to_owned() + "\n").collect()
}

pub(crate) fn program(name: &str, codes: &[VertexCode; 3], layout: &Layout) -> String {
    let mut writer = Writer { text: contract(name, codes, layout), layout };
    writer.text += &format!("\n.syntax new\n.name {name}\n.init_vf_all\n.init_vi_all\n");
    Loop::ALL.into_iter().zip(codes).for_each(|(kind, code)| writer.entry(kind, code));
    writer.text
}

/// Whether uniforms are loaded once for each rib. If they are many, each is loaded where it is used,
/// and VCL hoists only as many as the loop's lower slots need.
fn preloads(code: &VertexCode) -> bool {
    code.loads.iter().filter(|load| load.fields != "w").count() <= MOST_PRELOADED
}

struct Writer<'a> {
    text: String,
    layout: &'a Layout,
}

/// Adds an instruction.
macro_rules! code {
    ($writer:ident, $mnemonic:expr, $($operands:tt)+) => {
        $writer.text += &format!("        {:<11} {}\n", $mnemonic, format_args!($($operands)+))
    };
}

impl Writer<'_> {
    fn entry(&mut self, kind: Loop, code: &VertexCode) {
        self.text += &format!("\n.global {0}\n--enter\n--endenter\n{0}:\n", kind.entry());
        if self.layout.slots.len() > 1 {
            code!(self, if self.layout.dataflow == Dataflow::Quad { "xtop" } else { "xitop" }, "base");
        }
        self.point("from", INPUT);
        self.point("packet", OUTPUT);
        code!(self, "iaddiu", "alpha, vi00, {OPAQUE}");
        if kind == Loop::Short {
            code!(self, "mfir.w", "{}, alpha", code.rgbaq);
        }
        if preloads(code) {
            code.loads.iter().for_each(|load| self.load(kind, load));
        }
        if self.layout.program == Program::Shared {
            self.shared_loop(kind, code)
        } else {
            self.strip_loop(kind, code)
        }
        if kind != Loop::Short {
            self.drop_outside_triangles(kind.entry());
        }
        code!(self, "xgkick", "packet");
        self.text += "--exit\n--endexit\n";
    }

    fn strip_loop(&mut self, kind: Loop, code: &VertexCode) {
        let (entry, stride) = (kind.entry(), self.layout.input_stride());
        // In place there is one pointer, so VCL keeps each load before the store that replaces it.
        let to = if self.layout.is_in_place() { "from" } else { "to" };
        code!(self, "iaddiu", "to, packet, 0");
        code!(self, "iaddiu", "count_bits, vi00, {NLOOP:#x}");
        self.text += &format!("{entry}_strip:\n");
        code!(self, "ilw.x", "count, 0(from)");
        if !self.layout.is_in_place() {
            code!(self, "lq", "tag, 0(from)");
            code!(self, "sqi", "tag, (to++)");
        }
        code!(self, "iaddiu", "from, from, 1");
        code!(self, "iand", "vertices, count, count_bits");
        (0..stride).for_each(|done| {
            code!(self, "iadd", "end, {}, vertices", if done == 0 { "from" } else { "end" })
        });
        self.vertex(kind, code);
        code!(self, "lq.w", "{}, 0(from)", code.xyz2);
        self.store(code, to, "sq");
        code!(self, "iaddiu", "from, from, {stride}");
        if !self.layout.is_in_place() {
            code!(self, "iaddiu", "to, to, {}", self.layout.output_stride);
        }
        code!(self, "ibne", "from, end, {}", kind.label());
        code!(self, "ibgez", "count, {entry}_strip");
    }

    fn shared_loop(&mut self, kind: Loop, code: &VertexCode) {
        code!(self, "ilw.x", "length, 0(from)");
        code!(self, "iaddiu", "from, from, 1");
        code!(self, "iadd", "end, from, length");
        self.vertex(kind, code);
        for (at, place) in ["first", "second"].into_iter().enumerate() {
            code!(self, "ilw.w", "{place}, {at}(from)");
            code!(self, "iadd", "{place}, {place}, packet");
            self.store(code, place, "sq.xyz");
            // Addresses wrap, so the place can carry the ADC bit, and the GIF ignores the rest of it.
            code!(self, "isw.w", "{place}, {}({place})", self.layout.output_stride - 1);
        }
        code!(self, "iaddiu", "from, from, {VERTEX_QWORDS}");
        code!(self, "ibne", "from, end, {}", kind.label());
    }

    /// The top of a vertex loop. A clipping one leaves its verdict where the alpha will go.
    fn vertex(&mut self, kind: Loop, code: &VertexCode) {
        self.text += &format!("{}:\n", kind.label());
        code!(self, "lq.xyz", "position, 0(from)");
        code!(self, "lq.xyz", "normal, 1(from)");
        for (at, line) in code.lines.iter().enumerate() {
            if !preloads(code) {
                code.loads.iter().filter(|load| load.line == at).for_each(|load| self.load(kind, load));
            }
            self.text += &format!("        {line}\n");
        }
        if kind != Loop::Short {
            code!(self, "fcand", "vi01, {LAST_CLIP_TESTS:#x}");
            code!(self, "mfir.w", "{}, vi01", code.rgbaq);
        }
    }

    fn store(&mut self, code: &VertexCode, pointer: &str, store_xyz2: &str) {
        let st = code.st.iter().map(|st| ("sq.xyz", st));
        for (at, (mnemonic, register)) in
            st.chain([("sq", &code.rgbaq), (store_xyz2, &code.xyz2)]).enumerate()
        {
            code!(self, mnemonic, "{register}, {at}({pointer})");
        }
    }

    /// Goes through the packet in the GS's order. A triangle's third corner is the vertex before last
    /// in a strip, and the first in a fan.
    fn drop_outside_triangles(&mut self, entry: &str) {
        let stride = self.layout.output_stride;
        let (rgbaq, xyz2) = (stride - 2, stride - 1);
        code!(self, "iaddiu", "at, packet, 0");
        code!(self, "iaddiu", "count_bits, vi00, {NLOOP:#x}");
        self.text += &format!("{entry}_tag:\n");
        code!(self, "ilw.x", "count, 0(at)");
        code!(self, "ilw.y", "kind, 0(at) ; negative for a fan");
        code!(self, "iand", "left, count, count_bits");
        code!(self, "iaddiu", "at, at, 1");
        ["last", "third", "centre"].into_iter().for_each(|name| code!(self, "iaddiu", "{name}, vi00, 0"));
        code!(self, "iaddiu", "in_strip, vi00, 1");
        code!(self, "ibgez", "kind, {entry}_triangle");
        code!(self, "iaddiu", "in_strip, vi00, 0");
        code!(self, "ilw.w", "centre, {rgbaq}(at)");
        self.text += &format!("{entry}_triangle:\n");
        code!(self, "ilw.w", "outside, {rgbaq}(at)");
        code!(self, "ilw.w", "adc, {xyz2}(at)");
        code!(self, "ior", "any, outside, last");
        code!(self, "ior", "any, any, third");
        code!(self, "iand", "third, last, in_strip");
        code!(self, "ior", "third, third, centre");
        code!(self, "iaddiu", "last, outside, 0");
        code!(self, "iaddiu", "any, any, 0x7fff ; 1 carries into ADC");
        code!(self, "ior", "adc, adc, any");
        code!(self, "isw.w", "adc, {xyz2}(at)");
        code!(self, "isw.w", "alpha, {rgbaq}(at)");
        code!(self, "iaddiu", "at, at, {stride}");
        code!(self, "isubiu", "left, left, 1");
        code!(self, "ibne", "left, vi00, {entry}_triangle");
        code!(self, "ibgez", "count, {entry}_tag");
    }

    fn point(&mut self, pointer: &str, part: Part) {
        code!(self, "iaddiu", "{pointer}, {}, {}", self.base_of(part), self.layout.offset(part));
    }

    fn load(&mut self, kind: Loop, load: &Load) {
        let (first, base) = match load.is_per_rib {
            true => (self.layout.offset(HEADER), self.base_of(HEADER)),
            false => (self.layout.constants[kind as usize], "vi00"),
        };
        code!(self, format!("lq.{}", load.fields), "{}, {}({base})", load.register, first + load.qword);
    }

    fn base_of(&self, part: Part) -> &'static str {
        if self.layout.moves(part) { "base" } else { "vi00" }
    }
}

//! The pipelines of the passes.

use lifeform_methods::Method;

use crate::device::Gpu;
use crate::pipelines::blame;
use crate::ribs::{Kind, Purpose};
use crate::{GpuError, target};

pub(super) const SHADOW_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth16Unorm;
pub(super) const SURFACE_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba32Uint;
pub(super) const SUM_FORMATS: [wgpu::TextureFormat; 2] =
    [wgpu::TextureFormat::Rgba32Float, wgpu::TextureFormat::Rg32Float];
pub(super) const GLARE_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba16Float;

const SAMPLE: &str = include_str!("sample.wgsl");

/// Those that are the same for every method.
pub(super) struct Shaders {
    /// These two have a pipeline for each [`Kind`].
    pub(super) shadow: [wgpu::RenderPipeline; 2],
    pub(super) surface: [wgpu::RenderPipeline; 2],
    /// Across, and then down.
    pub(super) blurs: [wgpu::RenderPipeline; 2],
    pub(super) comparing: wgpu::Sampler,
    pub(super) smoothing: wgpu::Sampler,
}

pub(super) struct MethodShaders {
    wgsl: String,
    /// Adds a sample of the pixels that the form covers.
    pub(super) form: wgpu::RenderPipeline,
    /// Adds a sample of the rest.
    pub(super) ground: wgpu::RenderPipeline,
    /// Adds a sample that was shaded at its vertices.
    pub(super) gather: wgpu::RenderPipeline,
    pub(super) glare: wgpu::RenderPipeline,
    pub(super) finish: wgpu::RenderPipeline,
}

/// The parts of a pipeline that differ here.
#[derive(Default)]
struct Recipe<'a> {
    /// With none, one triangle covers the target.
    ribs: Option<(&'a str, Purpose, Kind)>,
    fragment: Option<&'a str>,
    targets: &'a [wgpu::TextureFormat],
    depth: Option<(wgpu::TextureFormat, wgpu::CompareFunction)>,
}

impl Shaders {
    pub(super) fn new(gpu: &Gpu) -> Result<Self, GpuError> {
        let module = gpu.module(&[
            SAMPLE,
            include_str!("surface.wgsl"),
            include_str!("../ribs/dot.wgsl"),
            include_str!("dots.wgsl"),
            include_str!("blur.wgsl"),
        ]);
        let shadow = |vertex, kind| Recipe {
            ribs: Some((vertex, Purpose::Shadow, kind)),
            depth: Some((SHADOW_FORMAT, wgpu::CompareFunction::Less)),
            ..Recipe::default()
        };
        let surface = |vertex, fragment, kind| Recipe {
            ribs: Some((vertex, Purpose::Surface, kind)),
            fragment: Some(fragment),
            targets: &[SURFACE_FORMAT; 2],
            depth: Some((target::DEPTH_FORMAT, wgpu::CompareFunction::GreaterEqual)),
        };
        let sampler = |compare| {
            gpu.device.create_sampler(&wgpu::SamplerDescriptor {
                mag_filter: wgpu::FilterMode::Linear,
                min_filter: wgpu::FilterMode::Linear,
                compare,
                ..Default::default()
            })
        };
        let shaders = Self {
            shadow: [shadow("lifeform_cast", Kind::Meshes), shadow("lifeform_cast_dot", Kind::Dots)]
                .map(|recipe| recipe.make(gpu, &module)),
            surface: [
                surface("lifeform_place", "lifeform_record", Kind::Meshes),
                surface("lifeform_place_dot", "lifeform_record_dot", Kind::Dots),
            ]
            .map(|recipe| recipe.make(gpu, &module)),
            blurs: ["lifeform_across", "lifeform_down"]
                .map(|name| Recipe::image(name, &[GLARE_FORMAT]).make(gpu, &module)),
            comparing: sampler(Some(wgpu::CompareFunction::LessEqual)),
            smoothing: sampler(None),
        };
        gpu.check().map(|()| shaders)
    }
}

impl MethodShaders {
    pub(super) fn new(gpu: &Gpu, method: &Method) -> Result<Self, GpuError> {
        blame(gpu, method.name(), || {
            let module = gpu.module(&[
                method.wgsl(),
                include_str!("../frame.wgsl"),
                SAMPLE,
                include_str!("visibility.wgsl"),
                include_str!("light.wgsl"),
                include_str!("finish.wgsl"),
            ]);
            // The depth test parts the form from the ground, since a software adapter runs both sides of an `if`.
            let where_depth_is = |name, compare| Recipe {
                depth: Some((target::DEPTH_FORMAT, compare)),
                ..Recipe::image(name, &SUM_FORMATS)
            };
            Self {
                wgsl: method.wgsl().into(),
                form: where_depth_is("lifeform_form", wgpu::CompareFunction::Less).make(gpu, &module),
                ground: where_depth_is("lifeform_ground", wgpu::CompareFunction::Equal).make(gpu, &module),
                gather: Recipe::image("lifeform_gathered", &SUM_FORMATS).make(gpu, &module),
                glare: Recipe::image("lifeform_glaring", &[GLARE_FORMAT]).make(gpu, &module),
                finish: Recipe::image("lifeform_finished", &[target::COLOUR_FORMAT]).make(gpu, &module),
            }
        })
    }

    pub(super) fn are_of(&self, method: &Method) -> bool {
        self.wgsl == method.wgsl()
    }
}

impl<'a> Recipe<'a> {
    fn image(fragment: &'a str, targets: &'a [wgpu::TextureFormat]) -> Self {
        Self { fragment: Some(fragment), targets, ..Self::default() }
    }

    fn make(&self, gpu: &Gpu, module: &wgpu::ShaderModule) -> wgpu::RenderPipeline {
        let targets: Vec<_> = self.targets.iter().map(|&format| Some(format.into())).collect();
        let buffers = self.ribs.map(|(_, purpose, kind)| purpose.layouts(kind));
        gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: self.fragment,
            layout: None,
            vertex: wgpu::VertexState {
                module,
                entry_point: Some(self.ribs.map_or("lifeform_cover", |(name, ..)| name)),
                compilation_options: Default::default(),
                buffers: buffers.as_deref().unwrap_or_default(),
            },
            primitive: wgpu::PrimitiveState {
                cull_mode: self.ribs.and_then(|(.., kind)| kind.hidden_face()),
                ..Default::default()
            },
            depth_stencil: self.depth.map(|(format, compare)| wgpu::DepthStencilState {
                format,
                depth_write_enabled: Some(self.ribs.is_some()),
                depth_compare: Some(compare),
                stencil: Default::default(),
                bias: Default::default(),
            }),
            multisample: Default::default(),
            fragment: self.fragment.map(|name| wgpu::FragmentState {
                module,
                entry_point: Some(name),
                compilation_options: Default::default(),
                targets: &targets,
            }),
            multiview_mask: None,
            cache: None,
        })
    }
}

/// Chooses a pipeline, and gives it its resources by their binding numbers.
pub(super) fn bind<'a>(
    gpu: &Gpu,
    pass: &mut wgpu::RenderPass<'_>,
    pipeline: &wgpu::RenderPipeline,
    resources: impl IntoIterator<Item = (u32, wgpu::BindingResource<'a>)>,
) {
    let entries: Vec<_> =
        resources.into_iter().map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }).collect();
    let layout = &pipeline.get_bind_group_layout(0);
    let group =
        gpu.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries });
    pass.set_pipeline(pipeline);
    pass.set_bind_group(0, &group, &[]);
}

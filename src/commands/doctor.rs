//! `lifeform doctor`.

use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::Result;
use lifeform_gpu::Renderer;
use lifeform_vu::Engine;
use serde::Serialize;

use crate::output::{print, print_json};

/// Report what this computer offers Lifeform, and how to get what is missing
///
/// Lifeform works without any of these, so the exit status is 0 whatever is found.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  lifeform doctor\n  lifeform doctor --json")]
pub(crate) struct Arguments {
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Report {
    version: &'static str,
    system: String,
    adapter: Finding,
    display: Finding,
    jit: Finding,
    ffmpeg: Finding,
    history: Finding,
}

#[derive(Serialize)]
struct Finding {
    ok: bool,
    /// What was found, or why nothing was.
    found: String,
    advice: Option<&'static str>,
}

pub(crate) fn run(Arguments { json }: Arguments) -> Result<()> {
    let report = Report {
        version: env!("CARGO_PKG_VERSION"),
        system: format!("{} on {}", std::env::consts::OS, std::env::consts::ARCH),
        adapter: adapter(),
        display: display(),
        jit: jit(),
        ffmpeg: ffmpeg(),
        history: history(),
    };
    if json {
        return print_json(&report);
    }
    let Report { version, system, adapter, display, jit, ffmpeg, history } = &report;
    print(|out| {
        writeln!(out, "Lifeform {version}, {system}\n")?;
        let names = ["adapter", "display", "JIT", "ffmpeg", "history"];
        for (name, finding) in names.into_iter().zip([adapter, display, jit, ffmpeg, history]) {
            writeln!(out, "{name:8} {:8} {}", if finding.ok { "ok" } else { "MISSING" }, finding.found)?;
            finding
                .advice
                .unwrap_or_default()
                .lines()
                .try_for_each(|line| writeln!(out, "{:17} {line}", ""))?;
        }
        Ok(())
    })
}

fn adapter() -> Finding {
    const SOFTWARE: &str = "It draws on the CPU. If there is a graphics card, its driver is far faster.";
    let advice = for_this_system(
        "Without one, the emulated PS2 draws every picture. Install a Vulkan driver:\n\
         on Debian or Ubuntu, `apt install libvulkan1 mesa-vulkan-drivers` works with no graphics card.\n\
         WGPU_BACKEND must be unset, or `vulkan`.",
        "Without one, the emulated PS2 draws every picture. It needs a Mac that has Metal.\n\
         WGPU_BACKEND must be unset, or `metal`.",
        "Without one, the emulated PS2 draws every picture. Install the graphics card's own driver.\n\
         WGPU_BACKEND must be unset, `dx12` or `vulkan`.",
    );
    match Renderer::new() {
        Ok(renderer) => {
            let adapter = renderer.adapter();
            Finding { advice: adapter.is_software.then_some(SOFTWARE), ..Finding::ok(adapter) }
        }
        Err(cause) => Finding::missing(cause, advice),
    }
}

fn display() -> Finding {
    const LOG_IN: &str = "Only the studio needs one. Run it from a desktop login.";
    let advice = for_this_system(
        "Only the studio needs one. Run it on a desktop, or through `ssh -X`.\n\
         On Debian or Ubuntu, X11 needs `apt install libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1`.",
        LOG_IN,
        LOG_IN,
    );
    lifeform_viewer::find_display().map_or_else(|cause| Finding::missing(cause, advice), Finding::ok)
}

fn jit() -> Finding {
    const ADVICE: &str = "The interpreter gives the same results, more slowly. The JIT needs x86-64 with SSE4.1 or\n\
                          AArch64, leave to make executable memory, and LIFEFORM_NO_JIT unset.";
    let found = "VU1 microcode and pixel pipelines are compiled";
    Engine::Jit.check().map_or_else(|cause| Finding::missing(cause, ADVICE), |()| Finding::ok(found))
}

fn ffmpeg() -> Finding {
    let advice = for_this_system(
        "Only MP4 and WebM films need it. On Debian or Ubuntu: `apt install ffmpeg`.",
        "Only MP4 and WebM films need it. With Homebrew: `brew install ffmpeg`.",
        "Only MP4 and WebM films need it. With winget: `winget install ffmpeg`.",
    );
    match Command::new("ffmpeg").arg("-version").stdin(Stdio::null()).output() {
        Ok(output) if output.status.success() => {
            let text = String::from_utf8_lossy(&output.stdout);
            Finding::ok(text.split_whitespace().take(3).collect::<Vec<_>>().join(" "))
        }
        Ok(output) => {
            Finding::missing(format_args!("`ffmpeg -version` ended with {}", output.status), advice)
        }
        Err(_) => Finding::missing("no `ffmpeg` on the PATH can be run", advice),
    }
}

fn history() -> Finding {
    const ADVICE: &str =
        "The studio cannot keep its family tree. Set LIFEFORM_DATA to a folder that you can write in.";
    let Some(folder) = lifeform_history::data_folder() else {
        return Finding::missing("there is no home folder", ADVICE);
    };
    // The folder is made on first use, so it is enough that it could be. The trial file is never finished.
    let nearest = folder.ancestors().find(|path| path.exists()).unwrap_or(Path::new("."));
    match lifeform_files::NewFile::create(&nearest.join("lifeform-trial")) {
        Ok(_) => Finding::ok(folder.display()),
        Err(_) => Finding::missing(format_args!("cannot write in {}", folder.display()), ADVICE),
    }
}

fn for_this_system(linux: &'static str, macos: &'static str, windows: &'static str) -> &'static str {
    match std::env::consts::OS {
        "macos" => macos,
        "windows" => windows,
        _ => linux,
    }
}

impl Finding {
    fn ok(found: impl ToString) -> Self {
        Self { ok: true, found: found.to_string(), advice: None }
    }

    fn missing(cause: impl ToString, advice: &'static str) -> Self {
        Self { ok: false, found: cause.to_string(), advice: Some(advice) }
    }
}

//! Compiles and verifies every VU program in a folder, and prints a Markdown table of their loops.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use lifeform_vcl::{Compiled, Options, VerifyError, VerifyOptions, compile_with};
use lifeform_vu::{Floats, Kick, PairAddress, Program, Step, Vu, assemble};

const USAGE: &str = "\
usage: cargo bench -p lifeform-vcl --bench programs -- FOLDER [-I FOLDER]... [--states FOLDER]

Compiles each .vcl and .vclpp file under FOLDER. A NAME_vcl.vsm beside one is a listing to compare
with, and the NAME*.json files in the --states folder are its states. Give absolute paths.";
const TIMINGS: usize = 3;
/// Between two stops.
const MOST_CLOCKS: usize = 10_000_000;

type Result<T> = std::result::Result<T, String>;

#[derive(Default)]
struct Arguments {
    folder: Option<PathBuf>,
    includes: Vec<PathBuf>,
    states: Option<PathBuf>,
}

fn main() -> ExitCode {
    match arguments().and_then(|arguments| run(&arguments)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn arguments() -> Result<Arguments> {
    // Cargo adds `--bench`.
    let (mut words, mut arguments) =
        (std::env::args().skip(1).filter(|word| word != "--bench"), Arguments::default());
    while let Some(word) = words.next() {
        let mut value = || words.next().map(PathBuf::from).ok_or(format!("{word} needs a folder"));
        match word.as_str() {
            "--states" => arguments.states = Some(value()?),
            "-I" => arguments.includes.push(value()?),
            "-h" | "--help" => return Ok(Arguments::default()),
            _ if word.starts_with("-I") => arguments.includes.push(word[2..].into()),
            _ if !word.starts_with('-') && arguments.folder.is_none() => arguments.folder = Some(word.into()),
            _ => return Err(format!("{word} is not understood\n{USAGE}")),
        }
    }
    Ok(arguments)
}

fn run(arguments: &Arguments) -> Result<()> {
    let Some(folder) = &arguments.folder else {
        println!("{USAGE}");
        return Ok(());
    };
    let sources = find(folder, &["vcl", "vclpp"])?;
    if sources.is_empty() {
        return Err(format!("{} holds no .vcl or .vclpp file", folder.display()));
    }
    let states = arguments.states.as_ref().map_or(Ok(Vec::new()), |folder| find(folder, &["json"]))?;
    let includes = [arguments.includes.as_slice(), std::slice::from_ref(folder)].concat();
    println!("| Program | Loop | Cycles | Bound | Pairs | Listing's pairs | Compile ms | Verify | Packets |");
    println!("|---|---|--:|--:|--:|--:|--:|---|---|");
    let mut failures = 0;
    for source in &sources {
        // `light_tri-1.json` is not a state of `light`, if there is a `light_tri`.
        let is_its_own = |state: &&PathBuf| {
            let owners =
                sources.iter().map(|source| stem(source)).filter(|name| stem(state).starts_with(name));
            owners.max_by_key(String::len) == Some(stem(source))
        };
        let states: Vec<&PathBuf> = states.iter().filter(is_its_own).collect();
        if let Err(error) = measure(source, &includes, &states) {
            eprintln!("{}: {error}", source.display());
            failures += 1;
        }
    }
    if failures == 0 { Ok(()) } else { Err(format!("{failures} of {} programs failed", sources.len())) }
}

/// Prints a program's rows.
fn measure(source: &Path, includes: &[PathBuf], state_files: &[&PathBuf]) -> Result<()> {
    let name = stem(source).replace('|', "\\|");
    let (compiled, time) =
        compile(source, includes).inspect_err(|_| println!("| {name} | does not compile | | | | | | | |"))?;
    let mut options = VerifyOptions::default();
    for file in state_files {
        let mut vu = Vu::default();
        lifeform_workbench::read_state(&read(file)?, &mut vu)
            .map_err(|error| format!("{}: {error}", file.display()))?;
        options.states.push(vu);
    }
    let verified = compiled.verify(&options);
    let verdict = match &verified {
        Ok(result) => {
            let (runs, loops) = (result.runs, result.loops);
            format!("{}/{runs} runs, {}/{loops} loops", result.counted, loops - result.unreached_loops.len())
        }
        Err(VerifyError::Mismatch(_)) => "**mismatch**".into(),
        Err(VerifyError::Aliasing(_)) => "**aliasing**".into(),
        Err(_) => "cannot run".into(),
    };

    let path = source.with_file_name(format!("{}_vcl.vsm", stem(source)));
    let listing =
        path.is_file().then(|| assemble(&read(&path)?).map_err(|error| error.to_string())).transpose()?;
    let compared = listing.as_ref().filter(|_| !state_files.is_empty()).map(|listing| {
        let ours = assemble(compiled.vsm()).map_err(|error| error.to_string())?;
        options.states.iter().zip(state_files).try_for_each(|(state, file)| {
            compare_packets(&ours, listing, state, options.stops)
                .map_err(|error| format!("{}: {error}", file.display()))
        })
    });
    let packets =
        compared.as_ref().map_or("", |compared| if compared.is_ok() { "same" } else { "**differ**" });
    let theirs = listing.map_or(String::new(), |listing| listing.pairs().len().to_string());

    let mut loops = compiled.loops().iter().map(|it| format!("{} | {} | {}", it.label, it.cycles, it.bound));
    let (first, milliseconds) = (loops.next().unwrap_or("| |".into()), time.as_secs_f64() * 1000.0);
    println!(
        "| {name} | {first} | {} | {theirs} | {milliseconds:.0} | {verdict} | {packets} |",
        compiled.pairs()
    );
    loops.for_each(|cells| println!("| | {cells} | | | | | |"));
    verified.map_err(|error| error.to_string()).and(compared.unwrap_or(Ok(())))
}

/// Gives the median time too, which covers reading the includes.
fn compile(source: &Path, includes: &[PathBuf]) -> Result<(Compiled, Duration)> {
    let load = |from: &str, wanted: &str| {
        let folders = Path::new(from).parent().into_iter().chain(includes.iter().map(PathBuf::as_path));
        let found = folders.map(|folder| folder.join(wanted)).find(|path| path.is_file());
        let path = found.ok_or(format!("cannot find `{wanted}`; add a folder with -I"))?;
        Ok((path.display().to_string(), read(&path)?))
    };
    let (text, mut timed) = (read(source)?, Vec::new());
    for _ in 0..TIMINGS {
        let start = Instant::now();
        let compiled = compile_with(&source.display().to_string(), &text, &Options::default(), load);
        timed.push((compiled.map_err(|error| error.to_string())?, start.elapsed()));
    }
    timed.sort_by_key(|&(_, time)| time);
    Ok(timed.swap_remove(TIMINGS / 2))
}

fn compare_packets(ours: &Program, theirs: &Program, state: &Vu, stops: usize) -> Result<()> {
    let (ours, theirs) = (packets(ours, state, stops)?, packets(theirs, state, stops)?);
    for (number, (ours, theirs)) in (1..).zip(ours.iter().zip(&theirs)) {
        let mut qwords = ours.qwords.iter().zip(&theirs.qwords).enumerate();
        if let Some((offset, (ours, theirs))) = qwords.find(|(_, (ours, theirs))| ours != theirs) {
            return Err(format!(
                "quadword {offset} of packet {number} is {ours:08x?}, but the listing's is {theirs:08x?}"
            ));
        }
    }
    match ours == theirs {
        true if ours.is_empty() => Err("neither kicks a packet".into()),
        true => Ok(()),
        false => Err("the packets differ from the listing's in number or address".into()),
    }
}

/// What a program kicks, from its first pair through some stops.
fn packets(program: &Program, state: &Vu, stops: usize) -> Result<Vec<Kick>> {
    let (mut vu, mut kicks) = (state.clone(), Vec::new());
    vu.set_floats(Floats::Exact);
    vu.load(program.pairs());
    vu.start(PairAddress::new(0));
    for _ in 0..stops {
        vu.resume();
        for clock in 0.. {
            let step = vu.step().map_err(|error| error.to_string())?;
            while let Some(kick) = vu.drain_kick().map_err(|error| error.to_string())? {
                kicks.push(kick);
            }
            match step {
                Step::Idle => break,
                _ if clock == MOST_CLOCKS => return Err("a program does not stop".into()),
                _ => {}
            }
        }
        // Only padding can follow an exit that is the program's last.
        if vu.pc().index() + 1 >= program.pairs().len() {
            break;
        }
    }
    Ok(kicks)
}

/// In order of their paths. Links to folders are not followed.
fn find(folder: &Path, extensions: &[&str]) -> Result<Vec<PathBuf>> {
    let (describe, mut found) = (|error| format!("{}: {error}", folder.display()), Vec::new());
    for entry in std::fs::read_dir(folder).map_err(describe)? {
        let entry = entry.map_err(describe)?;
        let path = entry.path();
        if entry.file_type().map_err(describe)?.is_dir() {
            found.extend(find(&path, extensions)?);
        } else if extensions.iter().any(|wanted| path.extension().is_some_and(|it| it == *wanted)) {
            found.push(path);
        }
    }
    found.sort();
    Ok(found)
}

fn read(path: &Path) -> Result<String> {
    let bytes = std::fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

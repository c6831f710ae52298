//! The command line of `bench-tables`.

use std::error::Error;
use std::fs;
use std::io::{IsTerminal, stderr};
use std::num::NonZero;
use std::ops::RangeInclusive;
use std::process::ExitCode;

use lexopt::prelude::*;
use modsimd_simd::Isa;

use super::comparison::Benchmark;
use super::render::{self, Style};
use super::report::{Kind, Report};
use super::samples::{Samples, Settings};
use super::summary;

const HELP: &str = "\
Measures the paper's tables and the speed targets on this machine.

Usage: cargo xtask bench-tables [OPTIONS]

What to measure (all 17 tables if none is given):
  --table N         The paper's Table N; may be repeated
  --target NAME     The target NAME, or all that start with NAME-, with its goals; may be repeated.
                    table-N is the paper's Table N with its goals
  --targets         Every target, with its goals
  --crossovers      Every crossover between algorithms, in one table; --target NAME shows one
  --list            Names the tables and targets, and measures nothing
  --load FILE       Shows the figures of an earlier --json; may be repeated

How:
  --peers           Adds FLINT, GMP and the other peers, and the targets that need them
  --released        Adds each row of ours as the latest release runs it, and a summary of the ratios
  --brief           With --released: times no peer, and prints only that summary
  --features LIST   Builds only the cases of these crates: simd, fft, bigint, poly
  --threads         With --peers: builds with the rayon feature, and adds the threads-* targets
  --isa ISA         portable, sse4.2, avx2, avx512 or neon [default: the best of this CPU]
  --full            Adds the longest cases
  --sizes MIN..MAX  Only these sizes, long ones included: 2^10..2^14, 2^16.., 4096
  --every N         Only every Nth of the columns
  --skip ROW        Leaves out the rows whose name contains ROW; may be repeated
  --patience N      Takes N times as many rounds

Output:
  --json FILE       Writes the figures as JSON
  --markdown        Prints Markdown
  --plot DIR        Draws the ratios of each comparison as an SVG chart";

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Runs the benchmarks that the command line selects. A missed goal is reported, and is no error.
pub fn main(benchmarks: Vec<Benchmark>) -> ExitCode {
    match Options::parse().and_then(|options| run(&benchmarks, &options)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(benchmarks: &[Benchmark], options: &Options) -> Result<()> {
    if options.list {
        for benchmark in benchmarks {
            println!("{:<32} {}", benchmark.heading(), benchmark.title);
        }
        return Ok(());
    }
    let mut reports: Vec<Report> = Vec::new();
    let mut show = |report: Report| {
        if (reports.last()).is_none_or(|last| last.isa != report.isa || last.cpu != report.cpu) {
            println!("{}", render::machine(&report));
        }
        let is_summed_up = options.brief || (options.crossovers && report.kind == Kind::Crossover);
        if !is_summed_up {
            println!("{}", render::report(&report, options.style));
        }
        reports.push(report);
    };
    for path in &options.loads {
        load(path)
            .map_err(|error| format!("cannot load {path}: {error}"))?
            .into_iter()
            .for_each(&mut show);
    }
    let selected = options.select(benchmarks)?;
    for (done, benchmark) in selected.iter().enumerate() {
        let task = format!("[{}/{}] {}", done + 1, selected.len(), benchmark.heading());
        let mut report = measure(benchmark, &options.settings, &task)?;
        if !options.shows_goals() {
            report.verdicts.clear();
        }
        show(report);
    }
    if reports.iter().filter(|r| !r.verdicts.is_empty()).count() > 1 {
        println!("{}", summary::goals(&reports, options.style));
    }
    if let Some(text) = summary::release(&reports, options.style) {
        println!("{text}");
    }
    if let Some(text) = summary::tables(&reports).filter(|_| !options.brief) {
        print!("{text}");
    }
    if reports.iter().any(|report| report.crossover.is_some()) {
        print!("{}", summary::crossovers(&reports, options.style));
    }
    if let Some(path) = &options.json {
        fs::write(path, serde_json::to_string_pretty(&reports)?)
            .map_err(|error| format!("cannot write {path}: {error}"))?;
    }
    Ok(())
}

fn load(path: &str) -> Result<Vec<Report>> {
    Ok(serde_json::from_str(&fs::read_to_string(path)?)?)
}

fn measure(benchmark: &Benchmark, settings: &Settings, task: &str) -> Result<Report> {
    let status = |line: &str| {
        if stderr().is_terminal() {
            eprint!("\r\x1b[K{line}");
        }
    };
    if !stderr().is_terminal() {
        eprintln!("{task}");
    }
    let samples = Samples::measure(benchmark, settings, |at| status(&format!("{task}: {at}")));
    status("");
    Ok(samples?.report())
}

struct Options {
    names: Vec<(Kind, String)>,
    all_targets: bool,
    crossovers: bool,
    list: bool,
    brief: bool,
    loads: Vec<String>,
    settings: Settings,
    json: Option<String>,
    style: Style,
}

impl Options {
    fn parse() -> Result<Self> {
        let mut options = Self {
            names: Vec::new(),
            all_targets: false,
            crossovers: false,
            list: false,
            brief: false,
            loads: Vec::new(),
            settings: Settings::default(),
            json: None,
            style: Style::Text,
        };
        let (names, settings) = (&mut options.names, &mut options.settings);
        let mut parser = lexopt::Parser::from_env();
        while let Some(argument) = parser.next()? {
            match argument {
                Long("table") => names.push((Kind::Table, parser.value()?.string()?)),
                Long("target") => names.push((Kind::Target, parser.value()?.string()?)),
                Long("targets") => options.all_targets = true,
                Long("crossovers") => options.crossovers = true,
                Long("list") => options.list = true,
                Long("load") => options.loads.push(parser.value()?.string()?),
                Long("isa") => settings.isa = Isa::new(parser.value()?.parse()?)?,
                Long("full") => settings.full = true,
                Long("sizes") => settings.sizes = Some(parser.value()?.parse_with(size_range)?),
                Long("every") => settings.stride = parser.value()?.parse::<NonZero<usize>>()?.get(),
                Long("brief") => options.brief = true,
                Long("skip") => settings.skipped_rows.push(parser.value()?.string()?),
                Long("patience") => settings.patience = parser.value()?.parse()?,
                Long("json") => options.json = Some(parser.value()?.string()?),
                Long("markdown") => options.style = Style::Markdown,
                Long("help") | Short('h') => {
                    println!("{HELP}");
                    std::process::exit(0);
                }
                _ => return Err(format!("{}; see --help", argument.unexpected()).into()),
            }
        }
        settings.skips_peers = options.brief;
        Ok(options)
    }

    /// Goals are for contributors, so they are shown only when targets are selected.
    fn shows_goals(&self) -> bool {
        let has_target = self.names.iter().any(|(kind, _)| *kind == Kind::Target);
        !self.brief && (self.all_targets || has_target)
    }

    fn select<'a>(&self, benchmarks: &'a [Benchmark]) -> Result<Vec<&'a Benchmark>> {
        let is_named = |benchmark: &Benchmark, (kind, name): &(Kind, String)| {
            let whole = |kind: Kind, name: &str| match kind {
                Kind::Table => format!("table-{name}-"),
                Kind::Target | Kind::Crossover => format!("{name}-"),
            };
            whole(benchmark.kind, &benchmark.name).starts_with(&whole(*kind, name))
        };
        for name in &self.names {
            if !benchmarks.iter().any(|benchmark| is_named(benchmark, name)) {
                let heading = name.0.heading(&name.1);
                let advice = "--list names them all, and most targets need --peers";
                return Err(format!("there is no `{heading}`: {advice}").into());
            }
        }
        let all_tables =
            self.names.is_empty() && self.loads.is_empty() && !self.all_targets && !self.crossovers;
        let is_selected = |benchmark: &&Benchmark| match benchmark.kind {
            Kind::Table if all_tables => true,
            Kind::Target if self.all_targets => true,
            Kind::Crossover if self.crossovers => true,
            _ => self.names.iter().any(|name| is_named(benchmark, name)),
        };
        Ok(benchmarks.iter().filter(is_selected).collect())
    }
}

fn size_range(text: &str) -> std::result::Result<RangeInclusive<usize>, &'static str> {
    let size = |text: &str, default: usize| match text.strip_prefix("2^") {
        _ if text.is_empty() => Some(default),
        Some(exponent) => 1usize.checked_shl(exponent.parse().ok()?),
        None => text.parse().ok(),
    };
    let (min, max) = text.split_once("..").unwrap_or((text, text));
    match (size(min, 0), size(max, usize::MAX)) {
        (Some(min), Some(max)) if min <= max => Ok(min..=max),
        _ => Err("expected sizes such as 2^10..2^14, 2^16.. or 4096"),
    }
}

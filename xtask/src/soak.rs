//! `cargo xtask soak`: runs the differential checks of `benches/peers` on seed after seed.

use anyhow::Result;
use xshell::Shell;

use crate::peers;

#[derive(clap::Args)]
pub struct Options {
    /// How long to run; 0 runs one seed
    #[arg(long, default_value_t = 1.0)]
    minutes: f64,
    /// The first seed [default: a random one]
    #[arg(long)]
    seed: Option<u64>,
    /// Only the checks whose name starts with this
    #[arg(long, default_value = "")]
    check: String,
}

pub fn run(sh: &Shell, options: Options) -> Result<()> {
    let soak = peers::program(sh, "soak", &[])?
        .arg(format!("--minutes={}", options.minutes))
        .arg(format!("--check={}", options.check))
        .args(options.seed.map(|seed| format!("--seed={seed}")));
    Ok(soak.quiet().run()?)
}

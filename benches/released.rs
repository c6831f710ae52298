//! Measures today's code beside the release. `cargo xtask bench-tables --released` builds this
//! program, in a package that it generates, on two copies of the cases.

use modsimd_benches::harness::{self, Contender, Outcome, Work};
use released_benches::harness as old;
#[cfg(not(feature = "peers"))]
use {modsimd_benches::cases, released_benches::cases as old_cases};
#[cfg(feature = "peers")]
use {modsimd_peers::cases, released_peers::cases as old_cases};

fn main() -> std::process::ExitCode {
    let mut benchmarks = cases::all();
    for released in old_cases::all() {
        let heading = released.heading();
        let Some(today) = benchmarks.iter_mut().find(|b| b.heading() == heading) else {
            continue;
        };
        for (row, setup) in released.into_our_rows() {
            today.add_release(&row, move |column, level| setup(column, level).map(adopt));
        }
    }
    harness::main(benchmarks)
}

fn adopt(contender: old::Contender) -> Contender {
    let items = contender.items();
    Contender::from_work(Released(contender)).per(items)
}

struct Released(old::Contender);

impl Work for Released {
    fn repeat(&mut self, runs: u64) {
        self.0.repeat(runs);
    }

    fn outcome(&self) -> Outcome {
        match self.0.outcome() {
            old::Outcome::Exact(words) => Outcome::Exact(words),
            old::Outcome::Rounded(reals) => Outcome::Rounded(reals),
            old::Outcome::Unchecked => Outcome::Unchecked,
        }
    }
}

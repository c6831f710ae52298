//! The name and the clock of this CPU.

use std::hint::black_box;
use std::time::Instant;

/// The latency in cycles of a 64-bit multiply, on current x86 and most Arm cores.
const MULTIPLY_LATENCY: f64 = 3.0;

/// Estimates the core clock now, in hertz. The time-stamp counter does not follow it.
pub(super) fn clock() -> f64 {
    const CHAIN: u32 = 20_000;
    let time_chain = |_| {
        let start = Instant::now();
        black_box((0..black_box(CHAIN)).fold(black_box(3u64), |x, _| x.wrapping_mul(x)));
        start.elapsed().as_secs_f64()
    };
    // Take the fastest chain, since an interrupt can only slow one down.
    let seconds = (0..3).map(time_chain).fold(f64::INFINITY, f64::min);
    MULTIPLY_LATENCY * f64::from(CHAIN) / seconds
}

pub(super) fn cpu_name() -> String {
    let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field = |key: &str| {
        let mut fields = info.lines().filter_map(|line| line.split_once(':'));
        fields.find_map(|(name, value)| (name.trim() == key).then(|| value.trim()))
    };
    match (field("model name"), field("cpu family"), field("model")) {
        // A virtual machine's name for its CPU often leaves out the generation.
        (Some(name), Some(family), Some(model)) => {
            format!("{name} (family {family}, model {model})")
        }
        (Some(name), ..) => name.into(),
        _ => format!("an unnamed {} CPU", std::env::consts::ARCH),
    }
}

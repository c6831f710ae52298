//! The sizes that comparisons run over, and their names.

use std::ops::RangeInclusive;

/// 2^k for each exponent.
pub fn powers(exponents: RangeInclusive<u32>) -> Vec<usize> {
    exponents.map(|k| 1 << k).collect()
}

/// 2^k - 2, 2^k, 2^k + 1 and 3·2^(k-1), from the first power of two to the last.
pub fn lengths(exponents: RangeInclusive<u32>) -> Vec<usize> {
    let range = 1 << exponents.start()..=1 << exponents.end();
    let mut lengths: Vec<usize> = powers(exponents)
        .into_iter()
        .flat_map(|n| [n.saturating_sub(2), n, n + 1, n + n / 2])
        .filter(|n| range.contains(n))
        .collect();
    lengths.sort_unstable();
    lengths.dedup();
    lengths
}

/// `steps` sizes to each doubling, in geometric progression.
pub fn dense(exponents: RangeInclusive<u32>, steps: u32) -> Vec<usize> {
    let mut sizes: Vec<usize> = (exponents.start() * steps..=exponents.end() * steps)
        .map(|step| (f64::from(step) / f64::from(steps)).exp2().round() as usize)
        .collect();
    sizes.dedup();
    sizes
}

/// Names a size by a nearby power of two where there is one: `2^10`, `2^10-2`, `3*2^9`.
pub fn label(n: usize) -> String {
    if n < 254 {
        return n.to_string();
    }
    let k = (n + 2).ilog2();
    match n as i64 - (1 << k) {
        0 => format!("2^{k}"),
        offset @ -2..=2 => format!("2^{k}{offset:+}"),
        _ if n == 3 << (k - 1) => format!("3*2^{}", k - 1),
        _ => n.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_take_all_four_shapes_within_the_range() {
        let labels: Vec<String> = lengths(8..=9).into_iter().map(label).collect();
        assert_eq!(labels, ["2^8", "2^8+1", "3*2^7", "2^9-2", "2^9"]);
    }
}

//! Complex roots of unity, computed in fixed point so that their accuracy depends on no math library.

use num_complex::Complex64;

/// `π/4`, in units of `2^-64`, rounded down.
const QUARTER_PI: u64 = 0xc90f_daa2_2168_c234;

/// `1/k!` at index `k` from 2 on, in units of `2^-64`, rounded down.
const INVERSE_FACTORIALS: [u64; 20] = {
    let mut table = [0; 20];
    table[2] = 1 << 63;
    let mut k = 3;
    while k < table.len() {
        table[k] = table[k - 1] / k as u64;
        k += 1;
    }
    table
};

/// `e^(-2πik/n)`, for `n` from 1 to `2^32`. Each part is off by less than `2^-54 + 2^-60`, if
/// the thread rounds to nearest.
pub(crate) const fn root(k: u64, n: u64) -> Complex64 {
    let eighths = 8 * (k % n);
    let (octant, rest) = (eighths / n, eighths % n);
    // The angle is measured from the nearest axis, so it is at most π/4.
    let rest = if octant % 2 == 0 { rest } else { n - rest };
    // `QUARTER_PI · rest / n`, without a wide division.
    let angle = QUARTER_PI / n * rest + QUARTER_PI % n * rest / n;
    let (cos, sin) = cos_sin(angle);
    let sin = if octant % 2 == 0 { sin } else { -sin };
    match octant.div_ceil(2) % 4 {
        0 => Complex64::new(cos, -sin),
        1 => Complex64::new(-sin, -cos),
        2 => Complex64::new(-cos, sin),
        _ => Complex64::new(sin, cos),
    }
}

/// The Taylor series by Horner's rule, for an angle of at most `π/4` in units of `2^-64`.
const fn cos_sin(angle: u64) -> (f64, f64) {
    let square = mul(angle, angle);
    // These become `(1 - cos x) / x²` and `(x - sin x) / x³`.
    let (mut even, mut odd) = (0, 0);
    let mut k = INVERSE_FACTORIALS.len();
    while k > 2 {
        k -= 2;
        even = INVERSE_FACTORIALS[k] - mul(square, even);
        odd = INVERSE_FACTORIALS[k + 1] - mul(square, odd);
    }
    let cos = (1 << 62) - (mul(square, even) >> 2);
    let sin = (angle - mul(angle, mul(square, odd))) >> 2;
    // Each conversion rounds to nearest, and the scaling is exact.
    let unit = 1.0 / (1_u64 << 62) as f64;
    (cos as i64 as f64 * unit, sin as i64 as f64 * unit)
}

/// The product of two fractions, rounded down.
const fn mul(a: u64, b: u64) -> u64 {
    ((a as u128 * b as u128) >> 64) as u64
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Fractions of 100 bits.
    const ONE: i128 = 1 << 100;

    fn wide_mul(a: i128, b: i128) -> i128 {
        let halves = |x: i128| (x >> 50, x & ((1 << 50) - 1));
        let ((a1, a0), (b1, b0)) = (halves(a), halves(b));
        a1 * b1 + ((a1 * b0 + a0 * b1) >> 50)
    }

    fn complex_mul([a, b]: [i128; 2], [c, d]: [i128; 2]) -> [i128; 2] {
        [
            wide_mul(a, c) - wide_mul(b, d),
            wide_mul(a, d) + wide_mul(b, c),
        ]
    }

    /// `e^(-2πi/n)` by Newton's iteration on `z^n = 1`, which knows nothing of π or of a series.
    fn primitive_root(n: u64) -> [i128; 2] {
        let (sin, cos) = (-std::f64::consts::TAU / n as f64).sin_cos();
        let mut z = [cos, sin].map(|part| (part * ONE as f64) as i128);
        for _ in 0..3 {
            let [re, im] = (0..n).fold([ONE, 0], |power, _| complex_mul(power, z));
            z = complex_mul(z, [ONE - (re - ONE) / n as i128, -im / n as i128]);
        }
        z
    }

    #[test]
    fn roots_are_as_accurate_as_stated() {
        for n in [1, 2, 3, 5, 7, 8, 9, 64, 4 * 7 * 64, 9 << 10, 1 << 14] {
            let step = primitive_root(n);
            let mut exact = [ONE, 0];
            for k in 0..n {
                let w = root(k, n);
                for (part, exact) in [w.re, w.im].into_iter().zip(exact) {
                    let error = ((part * ONE as f64) as i128 - exact).abs();
                    assert!(error < (ONE >> 54) + (ONE >> 60), "{k} of {n}");
                }
                // The largest orders take the same angles without overflow.
                let scale = (1 << 32) / n;
                assert_eq!(root(k * scale, n * scale), w);
                exact = complex_mul(exact, step);
            }
        }
    }
}

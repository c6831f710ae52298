//! Table 13: the complex transform.

use modsimd_fft::{Complex64, ComplexFft, Direction, Isa, Level, Scratch};

use crate::{Comparison, Contender, Unit, input, sizes};

/// The table, without its peers.
pub fn table() -> Comparison {
    Comparison::table(13, "FFT of size n for complex doubles", Unit::Microseconds)
        .sizes("n", sizes::powers(8..=20))
        .ours("modsimd", contender)
        .ours_at("AVX2", Level::Avx2, contender)
        .paper("FFTW3", &FFTW)
        .paper("Mathemagix", &MATHEMAGIX)
}

/// The real and imaginary parts, in turn, that every row transforms.
pub fn parts(len: usize) -> Vec<f64> {
    input::reals(2 * len, 1)
}

/// Times the forward transform, in place and in natural order.
///
/// Repeated runs overflow to infinities and NaNs, which cost these instruction sets nothing.
pub fn contender(len: usize, isa: Isa) -> Contender {
    let fft = ComplexFft::new(len).unwrap().with_isa(isa).unwrap();
    let complex = |pair: &[f64]| Complex64::new(pair[0], pair[1]);
    let values: Vec<Complex64> = parts(len).chunks(2).map(complex).collect();
    let mut scratch = Scratch::new();
    Contender::approximate(
        input::aligned(&values),
        move |values| {
            fft.transform(Direction::Forward, values, &mut scratch)
                .unwrap()
        },
        |values| values.iter().flat_map(|z| [z.re, z.im]).collect(),
    )
}

const FFTW: [f64; 13] = [
    0.42, 0.96, 2.4, 5.6, 14., 35., 84., 190., 410., 880., 2500., 8000., 19000.,
];
const MATHEMAGIX: [f64; 13] = [
    0.48, 1.0, 2.3, 5.7, 14., 33., 77., 200., 410., 900., 2100., 6100., 15000.,
];

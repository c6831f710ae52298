//! The slice kernels at 30 and 50 bits. `benches/peers` adds the peers and the goals.

use super::cells::by_width;
use crate::{Comparison, Contender, Unit, input};
use modsimd_simd::{IntLane, Modulus, Slices};

/// A transform prime, which tfhe-ntt needs, and a length.
pub type Case = (u64, usize);

/// The two operands of a case.
pub fn operands((prime, len): Case) -> [Vec<u64>; 2] {
    [1, 2].map(|seed| input::residues(len, prime, seed))
}

/// The factor of [`scale`]: `1 / len`, the one that tfhe-ntt can scale by.
pub fn factor((prime, len): Case) -> u64 {
    prime - (prime - 1) / len as u64
}

/// `a[i] *= factor`.
pub fn scale() -> Comparison<Case> {
    target("scale", "Vector times a scalar").ours("modsimd", |case, isa| {
        by_width!(width(case), W in [u32, u64] => {
            let (slices, [a, _]) = setup::<W>(case);
            let (slices, y) = (slices.with_isa(isa), factor(case) as W);
            Contender::new(a, move |a| slices.scale_assign(a, y), |a| a.to_vec()).per(case.1)
        })
    })
}

/// The sum of `a[i] · b[i]`.
pub fn dot() -> Comparison<Case> {
    target("dot", "Dot product").ours("modsimd", |case, isa| {
        by_width!(width(case), W in [u32, u64] => {
            let (slices, [a, b]) = setup::<W>(case);
            let slices = slices.with_isa(isa);
            Contender::new(0, move |sum| *sum = slices.dot(&a, &b), |&sum| vec![sum]).per(case.1)
        })
    })
}

/// `out[i] += a[i] · b[i]`, the one plain element-wise product that tfhe-ntt has.
pub fn mul_add() -> Comparison<Case> {
    target("mul", "Element-wise multiply-accumulate").ours("modsimd", |case, isa| {
        by_width!(width(case), W in [u32, u64] => {
            let (slices, [a, b]) = setup::<W>(case);
            let (slices, out) = (slices.with_isa(isa), input::aligned(&vec![0; case.1]));
            let run = move |out: &mut input::Aligned<W>| slices.mul_add_assign(out, &a, &b);
            Contender::new(out, run, |out| out.to_vec()).per(case.1)
        })
    })
}

fn target(name: &str, title: &str) -> Comparison<Case> {
    let cases = [(30, 998_244_353), (50, 1_108_307_720_798_209)]
        .into_iter()
        .flat_map(|(bits, prime)| {
            [6, 10, 14].map(|log| (format!("{bits}, 2^{log}"), (prime, 1 << log)))
        });
    Comparison::target(&format!("slice-{name}"), title, Unit::Cycles).columns("bits, length", cases)
}

fn width((prime, _): Case) -> u32 {
    if prime < 1 << 32 { 32 } else { 64 }
}

fn setup<W: IntLane>(case: Case) -> (Slices<W>, [input::Aligned<W>; 2]) {
    let narrow =
        |values: Vec<u64>| input::aligned(&values.into_iter().map(W::from_u64).collect::<Vec<_>>());
    let modulus = Modulus::new(W::from_u64(case.0)).expect("a prime is not 0");
    (Slices::from(modulus), operands(case).map(narrow))
}

//! Table 14, and single products with a ring built beforehand.

use modsimd_benches::cases::poly::{PRIME, product, table_14};
use modsimd_benches::{Comparison, Contender, Goal, Unit, input, sizes};
use modsimd_poly::{Coefficient, Kronecker, Level, Ring, Scratch};

use crate::flint::Poly;
use crate::{gmp, ntl};

const P50: u64 = 1_108_307_720_798_209;
const P64: u64 = u64::MAX - 58;

pub(super) fn all() -> Vec<Comparison> {
    vec![
        table(),
        long("469762049", PRIME, 1.8).goal(Goal::each(&["FLINT"], 1.0)),
        long("1e9p7", 1_000_000_007_u32, 1.3),
        long("50-bit", P50, 1.1),
        long("64-bit", P64, 1.2),
        small(2_u8),
        small(3_u8),
        small(17_u8),
        small(251_u8),
        small(32_003_u16),
        short("469762049", PRIME),
        short("1e9p7", 1_000_000_007_u32),
        short("50-bit", P50),
        short("64-bit", P64),
        thin("30-bit", 998_244_353_u32),
        thin("50-bit", P50),
        thin("64-bit", P64),
    ]
}

fn table() -> Comparison {
    let over_gmp = |len| {
        let ring = Ring::new(PRIME).unwrap();
        product::contender(ring.with_multiplier(Kronecker::over(gmp::mul_into)), len)
    };
    table_14::table()
        .peer("NTL", |len| {
            let [a, b] = product::operands(len, PRIME.into());
            let work = ntl::Product::new(&a, &b, PRIME.into());
            Contender::new(work, ntl::Product::run, ntl::Product::result)
        })
        .peer("FLINT", |len| flint(len, PRIME.into()))
        .peer("Kronecker over GMP", over_gmp)
        .note(ntl::NOTE)
}

fn long<W: Coefficient + Into<u128>>(name: &str, modulus: W, ratio: f64) -> Comparison {
    target(&format!("poly-mul-{name}"), modulus, Unit::Microseconds)
        .sizes("length", sizes::lengths(8..=20))
        .goal(Goal::mean(&["FLINT"], ratio))
}

fn short<W: Coefficient + Into<u128>>(name: &str, modulus: W) -> Comparison {
    target(&format!("poly-short-{name}"), modulus, Unit::Nanoseconds)
        .sizes("length", sizes::lengths(2..=8))
        .goal(Goal::mean(&["FLINT"], 1.0))
}

fn thin<W: Coefficient + Into<u128>>(name: &str, modulus: W) -> Comparison {
    const LONG: usize = 100_000;
    let operands = move |len: usize| {
        [(LONG, 1), (len, 2)].map(|(len, seed)| input::residues(len, modulus.to_u64(), seed))
    };
    let title = format!("Product of {LONG} coefficients by a few, modulo {modulus}");
    Comparison::target(&format!("poly-thin-{name}"), &title, Unit::Microseconds)
        .sizes("length", 1..=8)
        .ours("modsimd", move |len, isa| {
            let [a, b]: [Vec<W>; 2] =
                operands(len).map(|x| x.into_iter().map(W::from_u64).collect());
            let ring = Ring::new(modulus).unwrap().with_isa(isa);
            let mut scratch = Scratch::new();
            let run = move |out: &mut Vec<W>| ring.mul_into(out, &a, &b, &mut scratch).unwrap();
            Contender::new(vec![W::ZERO; LONG + len - 1], run, Vec::clone)
        })
        .peer("FLINT", move |len| {
            let [a, b] = operands(len).map(|x| Poly::new(&x, modulus.to_u64()));
            let run = move |out: &mut Poly| out.set_mul(&a, &b);
            Contender::new(Poly::zero(modulus.to_u64()), run, move |out| {
                out.padded(LONG + len - 1)
            })
        })
        .goal(Goal::mean(&["FLINT"], 1.0))
}

/// A modulus in the narrowest word that holds it.
fn small<W: Coefficient + Into<u128>>(modulus: W) -> Comparison {
    let row = move |len, isa| product::contender(Ring::new(modulus).unwrap().with_isa(isa), len);
    let title = format!("Polynomial product modulo {modulus}, in {} bits", W::BITS);
    Comparison::target(&format!("poly-small-{modulus}"), &title, Unit::Microseconds)
        .sizes("length", sizes::lengths(10..=20))
        .ours_at("AVX-512", Level::Avx512, row)
        .ours_at("AVX2", Level::Avx2, row)
        .peer("FLINT", move |len| flint(len, modulus.to_u64()))
        .goal(Goal::mean(&["FLINT"], 2.0).of("AVX-512"))
        .goal(Goal::mean(&["FLINT"], 1.5).of("AVX2"))
}

fn target<W: Coefficient + Into<u128>>(name: &str, modulus: W, unit: Unit) -> Comparison {
    let ring = Ring::new(modulus).unwrap();
    Comparison::target(name, &format!("Polynomial product modulo {modulus}"), unit)
        .ours("modsimd", move |len, isa| {
            product::contender(ring.clone().with_isa(isa), len)
        })
        .peer("FLINT", move |len| flint(len, modulus.to_u64()))
}

pub(in crate::cases) fn flint(len: usize, modulus: u64) -> Contender {
    let [a, b] = product::operands(len, modulus).map(|x| Poly::new(&x, modulus));
    let run = move |out: &mut Poly| out.set_mul(&a, &b);
    Contender::new(Poly::zero(modulus), run, move |out| out.padded(2 * len - 1))
}

//! The way into the product pipeline and out of it.

use modsimd_core::Modulus;
use modsimd_fft::internal::{
    Coefficients, Convolution, Load, Primes, Recipe, Request, Second, Words,
};
use modsimd_fft::{Error, Isa, Scratch};

pub fn reduced(product: Coefficients<'_>, modulus: u64) -> Vec<u64> {
    let mut out = vec![7; product.len()];
    let (first, second) = out.split_at_mut(product.len() / 3);
    product.reduce_into(second, first.len(), &Modulus::new(modulus).unwrap());
    product.reduce_into(first, 0, &Modulus::new(modulus).unwrap());
    out
}

/// The low 128 bits and the high 64 of each coefficient.
pub fn exact(product: Coefficients<'_>) -> Vec<(u128, u64)> {
    let [mut low, mut middle, mut high] = [(); 3].map(|()| vec![7; product.len()]);
    product.limbs_into([&mut low, &mut middle, &mut high], 0);
    (0..product.len())
        .map(|i| (u128::from(middle[i]) << 64 | u128::from(low[i]), high[i]))
        .collect()
}

pub fn planned(request: Request) -> Convolution {
    Convolution::new(&Recipe::new(&request).unwrap()).unwrap()
}

/// The request on every instruction set, with each choice of primes that can serve it.
pub fn recipes(request: Request) -> impl Iterator<Item = Recipe> {
    let choices = [
        Primes::Modulus,
        Primes::Bits30,
        Primes::Bits50,
        Primes::Auto,
    ];
    Isa::available().flat_map(move |isa| {
        choices.into_iter().filter_map(move |primes| {
            match (
                primes,
                Recipe::new(&request.with_isa(isa).with_primes(primes)),
            ) {
                (Primes::Modulus, Err(Error::NotPrime { .. } | Error::TooFewRoots { .. })) => None,
                (_, plan) => Some(plan.unwrap()),
            }
        })
    })
}

pub fn convolutions(request: Request) -> impl Iterator<Item = Convolution> {
    recipes(request).map(|recipe| Convolution::new(&recipe).unwrap())
}

/// The sum of the pieces that `recipe` delivers, modulo `m`. They must leave no gap.
pub fn product(recipe: &Recipe, a: &[u64], b: &[u64], m: u64) -> Vec<u64> {
    let mut sums = Vec::new();
    let add = &mut |first: usize, piece: Coefficients<'_>| {
        assert!(first <= sums.len());
        sums.resize(sums.len().max(first + piece.len()), 0);
        for (sum, term) in sums[first..].iter_mut().zip(reduced(piece, m)) {
            *sum = ((u128::from(*sum) + u128::from(term)) % u128::from(m)) as u64;
        }
    };
    recipe
        .run(&a, Second::Fresh(&b), &mut Scratch::new(), add)
        .unwrap();
    sums
}

/// The entries modulo `m`. Each must be written once.
pub fn matrix_product(
    convolution: &Convolution,
    shape @ [rows, _, cols]: [usize; 3],
    a: &[&[u64]],
    b: &[&[u64]],
    m: u64,
) -> Vec<Vec<u64>> {
    let mut entries = vec![None; rows * cols];
    let write = |out: &mut Option<_>, entry: Coefficients<'_>| {
        assert!(out.replace(reduced(entry, m)).is_none())
    };
    convolution
        .mul_matrices(
            &mut entries,
            shape,
            [&|i| a[i], &|i| b[i]],
            &mut Scratch::pooled(),
            write,
        )
        .unwrap();
    entries.into_iter().map(Option::unwrap).collect()
}

/// Magnitudes with a sign, read through the buffer.
pub struct Signed<'a>(pub &'a [u64], pub bool);

impl Load for Signed<'_> {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn words<'a>(&'a self, start: usize, buffer: &'a mut [u64]) -> Words<'a> {
        buffer.copy_from_slice(&self.0[start..][..buffer.len()]);
        Words::U64(buffer)
    }

    fn is_negated(&self) -> bool {
        self.1
    }
}

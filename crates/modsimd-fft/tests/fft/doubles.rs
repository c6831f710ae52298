//! Spectra of the floating-point FFT, and the error bound that they carry.

use crate::oracle::{residues, wrapped_product};
use crate::pipeline::reduced;
use modsimd_fft::internal::{Convolution, Recipe, Request, Second};
use modsimd_fft::{Isa, Level, Scratch};

/// The instruction sets that have the floating-point FFT. The others are reported.
fn offering() -> impl Iterator<Item = Isa> {
    Isa::available().filter(|isa| {
        let is_offered = matches!(isa.level(), Level::Avx2 | Level::Avx512);
        if !is_offered {
            println!("skipped {}: it has no exact complex products", isa.level());
        }
        is_offered
    })
}

fn modular(len: usize, modulus: u64, isa: Isa) -> Request {
    Request::new(len, len, modulus - 1)
        .with_isa(isa)
        .modulo(modulus)
}

/// The convolution of `request`, if it is in doubles and takes this `cut`.
fn with_cut(request: &Request, cut: &str) -> Option<Convolution> {
    let recipe = Recipe::new(request).unwrap();
    format!("{recipe:?}")
        .contains(cut)
        .then(|| Convolution::new(&recipe).unwrap())
}

#[test]
fn every_cut_serves_spectra_and_negacyclic_products() {
    const LEN: usize = 256;
    let cuts = [
        (2, "Pairs", "Residues"),
        (3, "Pairs", "Residues"),
        (251, "Residues", "Residues"),
        (1_000_000_007, "Halves", "Halves"),
    ];
    for isa in offering() {
        for (modulus, whole_cut, wrapped_cut) in cuts {
            let [a, b]: [Vec<u64>; 2] = [1, 2].map(|seed| residues(LEN, modulus, seed));
            let whole = wrapped_product(&a, &b, 2 * LEN - 1, 1, modulus);
            let wrapped = wrapped_product(&a, &b, LEN, -1, modulus);
            let request = modular(LEN, modulus, isa).signed().sums(5);
            for (request, cut, expected) in [
                (request, whole_cut, whole),
                (request.negacyclic(LEN), wrapped_cut, wrapped),
            ] {
                let convolution = with_cut(&request, cut).expect(cut);
                let scratch = &mut Scratch::new();
                let [x, y] =
                    [&a, &b].map(|words| convolution.forward(&&words[..], scratch).unwrap());
                let single = convolution.mul(&&a[..], Second::Kept(&y), scratch);
                assert_eq!(reduced(single.unwrap(), modulus), expected);
                let mut sum = convolution.sum(scratch).unwrap();
                sum.mul_add(false, &x, &y).unwrap();
                sum.mul_add(false, &x, &y).unwrap();
                sum.mul_add(true, &y, &x).unwrap();
                assert_eq!(reduced(sum.inverse(), modulus), expected);
            }
        }
    }
}

/// Products of a long and a short operand have few terms, but larger norms than were planned for.
#[test]
fn a_sum_is_refused_where_its_error_could_pass_a_half() {
    for isa in offering() {
        // The largest modulus that is not cut in halves, to a thousandth.
        let convolution = (64..1 << 10)
            .rev()
            .find_map(|k| with_cut(&modular(200, k << 10, isa).sums(2), "Residues"))
            .unwrap();
        let scratch = &mut Scratch::new();
        let [long, short] = [392, 8].map(|len| {
            convolution
                .forward(&&vec![1_u32; len][..], scratch)
                .unwrap()
        });
        let mut sum = convolution.sum(scratch).unwrap();
        let admitted = (0..50)
            .take_while(|_| sum.mul_add(false, &long, &short).is_ok())
            .count();
        // The norms of each are 56/200 of one planned product's.
        assert_eq!(admitted, 6);
        assert!(convolution.admits([[&long, &short]; 6]));
        assert!(!convolution.admits([[&long, &short]; 7]));
    }
}

#[test]
fn measured_norms_decide_for_either_operand() {
    const LEN: usize = 12_288;
    for isa in offering() {
        let request = Request::new(LEN, LEN, u64::MAX).with_isa(isa).sums(1);
        assert!(Recipe::negacyclic_integer(&request, LEN).is_none());
        let recipe = Recipe::negacyclic_integer(&request.may_decline(), LEN - 100).unwrap();
        assert_eq!(recipe.points(), LEN);
        let convolution = Convolution::new(&recipe).unwrap();
        let scratch = &mut Scratch::new();
        let [small, large] =
            [0x1000_1000_1000_1000_u64, 0x7fff_7fff_7fff_7fff].map(|x| vec![x; LEN]);
        let [small, large] = [&small[..], &large[..]];
        for (a, b, is_exact) in [
            (small, large, true),
            (large, small, true),
            (large, large, false),
        ] {
            let kept = convolution.forward(&b, scratch).unwrap();
            for other in [Second::Fresh(&b), Second::Kept(&kept)] {
                assert_eq!(
                    convolution.try_mul(&a, other, scratch).unwrap().is_some(),
                    is_exact
                );
                assert_eq!(convolution.mul(&a, other, scratch).is_ok(), is_exact);
            }
        }
        assert!(
            convolution
                .try_mul(&large, Second::Same, scratch)
                .unwrap()
                .is_none()
        );
    }
}

#[test]
fn split_residues_take_the_fft_only_while_it_is_not_memory_bound() {
    for isa in offering() {
        for (modulus, log_len, is_fft) in [
            (1_000_000_007, 16, true),
            (1_000_000_007, 18, false),
            ((1 << 20) - 3, 16, true),
            ((1 << 20) - 3, 18, false),
            (65_521, 19, false),
        ] {
            let recipe = Recipe::new(&modular(1 << log_len, modulus, isa)).unwrap();
            // Threads can only move the choice towards the NTT.
            if !is_fft || !cfg!(feature = "rayon") {
                assert_eq!(recipe.primes().is_empty(), is_fft, "{recipe:?}");
            }
        }
    }
}

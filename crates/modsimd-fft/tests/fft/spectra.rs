//! Sums of products of spectra, against schoolbook products.

use crate::oracle::{residues, wrapped_product};
use crate::pipeline::{convolutions, exact, reduced};
use modsimd_fft::internal::Request;
use modsimd_fft::{Error, Scratch};

#[test]
fn sums_of_products_match_schoolbook() {
    let scratch = &mut Scratch::new();
    for m in [17, 998_244_353, 1_108_307_720_798_209, u64::MAX - 58] {
        let sub = |x: &u64, y: u64| ((u128::from(*x) + u128::from(m - y)) % u128::from(m)) as u64;
        // The longer operands are in more than one run, and truncated.
        for (len, period) in [(1, None), (5, Some(8)), (64, Some(64)), (300, None)] {
            let [a, b, c] = [1, 2, 3].map(|seed| residues(len, m, seed));
            let product = |x, y| wrapped_product(x, y, period.unwrap_or(2 * len - 1), 1, m);
            let expected: Vec<_> = product(&a, &b)
                .iter()
                .zip(product(&a, &c))
                .map(|(x, y)| sub(x, y))
                .collect();
            // A single product has whole vectors as leaves, so the sum gets room by longer operands.
            for (count, most) in [(2, len), (1, 2 * len)] {
                let request = Request::new(most, most, m - 1)
                    .modulo(m)
                    .signed()
                    .sums(count);
                let request = match period {
                    Some(period) if most > period => continue,
                    Some(period) => request.cyclic(period),
                    None => request,
                };
                for convolution in convolutions(request) {
                    let [a, b, c] = [&a, &b, &c]
                        .map(|x| convolution.forward(&&x[..], &mut Scratch::new()).unwrap());
                    for order in [[(false, &b), (true, &c)], [(true, &c), (false, &b)]] {
                        let mut sum = convolution.sum(scratch).unwrap();
                        for (is_subtracted, factor) in order {
                            sum.mul_add(is_subtracted, &a, factor).unwrap();
                        }
                        assert_eq!(
                            reduced(sum.inverse().window(0..expected.len()), m),
                            expected,
                            "{convolution:?}"
                        );
                    }
                }
            }
        }
    }
}

#[test]
fn a_sum_is_exact_up_to_its_bound_and_refused_past_it() {
    let (len, largest) = (40, u64::from(u32::MAX));
    let scratch = &mut Scratch::new();
    for convolution in convolutions(Request::new(len, len, largest).sums(3)) {
        let ones = convolution
            .forward(&&vec![largest; len][..], &mut Scratch::new())
            .unwrap();
        let mut sum = convolution.sum(scratch).unwrap();
        assert!(sum.mul_add(true, &ones, &ones).is_err());
        for _ in 0..3 {
            sum.mul_add(false, &ones, &ones).unwrap();
        }
        assert!(matches!(
            sum.mul_add(false, &ones, &ones),
            Err(Error::TooFewPrimes { .. })
        ));
        assert_eq!(
            exact(sum.inverse())[len - 1],
            (3 * len as u128 * u128::from(largest).pow(2), 0)
        );
    }
}

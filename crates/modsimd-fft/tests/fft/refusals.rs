//! Operands and requests that the pipeline refuses.

use crate::pipeline::{Signed, planned};
use modsimd_fft::internal::{self, Load, Primes, Recipe, Request, Second};
use modsimd_fft::{Direction, Error, Ntt, Scratch, Split, SplitNtt};

#[test]
fn operands_that_break_the_request_are_refused() {
    let (request, mut scratch) = (Request::new(3, 2, 9), Scratch::new());
    let convolution = planned(request);
    let (fits, long): (&[u32], &[u32]) = (&[9, 9], &[1; 4]);
    assert!(matches!(
        convolution.mul(&long, Second::Fresh(&fits), &mut scratch),
        Err(Error::TooLong {
            len: 5,
            limit: 4,
            ..
        })
    ));
    assert!(matches!(
        convolution.mul(&&long[1..], Second::Same, &mut scratch),
        Err(Error::TooLong {
            len: 5,
            limit: 4,
            ..
        })
    ));
    let outside: [&dyn Load; 5] = [
        &&[1u32, 10][..],
        &&[10u64][..],
        &internal::Signed(&[10]),
        &internal::Signed(&[-1]),
        &Signed(&[1], true),
    ];
    for operand in outside {
        assert!(matches!(
            convolution
                .mul(&fits, Second::Fresh(operand), &mut scratch)
                .unwrap_err(),
            Error::CoefficientOutOfRange {
                least: 0,
                largest: 9,
                ..
            }
        ));
    }
    let (matrices, a) = (planned(request.matrices([1, 2, 1])), [fits, long]);
    let refusal = matrices.mul_matrices(
        &mut [()],
        [1, 2, 1],
        [&|i| a[i], &|_| fits],
        &mut scratch,
        |(), _| unreachable!(),
    );
    assert!(matches!(
        refusal,
        Err(Error::TooLong {
            len: 4,
            limit: 3,
            ..
        })
    ));
}

#[test]
fn planning_alone_meets_its_limits_at_once() {
    let plan = |len, largest, primes| {
        Recipe::new(
            &Request::new(len, len, largest)
                .modulo(65)
                .with_primes(primes),
        )
    };
    #[cfg(target_pointer_width = "64")]
    assert_eq!(
        plan(1 << 32, u64::MAX, Primes::Auto)
            .unwrap()
            .primes()
            .len(),
        4
    );
    assert!(
        matches!(plan(usize::MAX, 1, Primes::Auto), Err(Error::TooLong { len: usize::MAX, limit, .. }) if cfg!(target_pointer_width = "32") || limit as u64 == 1 << 36)
    );
    assert!(matches!(
        plan(4, 1, Primes::Modulus),
        Err(Error::NotPrime { modulus: 65, .. })
    ));
    assert_eq!(
        plan(1 << 21, (1 << 34) - 1, Primes::Paper)
            .unwrap()
            .primes(),
        [998244353, 985661441, 943718401]
    );
    assert!(matches!(
        plan(1 << 21, (1 << 35) - 1, Primes::Paper),
        Err(Error::TooFewPrimes { bits: 91, .. })
    ));
    assert!(matches!(
        plan((1 << 21) + 1, 1, Primes::Paper),
        Err(Error::TooFewRoots {
            longest: 4194304,
            ..
        })
    ));
    assert!(matches!(
        Recipe::new(&Request::new(1, 1, 1).cyclic(6)),
        Err(Error::NotPowerOfTwo { len: 6, .. })
    ));
    assert!(matches!(
        Recipe::new(&Request::new(9, 1, 1).negacyclic(8)),
        Err(Error::TooLong {
            len: 9,
            limit: 8,
            ..
        })
    ));
    #[cfg(target_pointer_width = "64")]
    assert!(matches!(
        Recipe::new(&Request::new(1 << 30, 1 << 30, u64::MAX).matrices([1, usize::MAX, 1])),
        Err(Error::TooFewPrimes { .. })
    ));
}

#[test]
fn slices_that_do_not_fit_a_split_or_a_matrix_are_left_as_they_were() {
    let ntt = Ntt::new(17u32, 8).unwrap();
    let split = SplitNtt::new(&ntt, Split::Width(2)).unwrap();
    for len in [7, 9, 16, 23, 25, 48] {
        let mut data = vec![1; len];
        let vectors = ntt.transform_vectors(Direction::Forward, &mut data, 3, &mut Scratch::new());
        for refusal in [vectors, split.forward(&mut data), split.inverse(&mut data)] {
            assert!(matches!(refusal, Err(Error::WrongLength { found, .. }) if found == len));
        }
        assert_eq!(data, vec![1; len]);
    }
}

/// Plans that the limits allow build their tables, so only those past the limits are tried.
#[test]
#[cfg(target_pointer_width = "64")]
fn huge_transforms_are_refused_at_once() {
    use modsimd_fft::{ComplexFft, NttRing};

    const GOLDILOCKS: u64 = 0xffff_ffff_0000_0001;
    for len in [
        (1 << 31) - 1,
        1 << 31,
        1 << 32,
        (1 << 32) + 1,
        1 << 63,
        usize::MAX,
    ] {
        assert!(matches!(
            Ntt::new(3221225473u32, len),
            Err(Error::TooFewRoots { .. })
        ));
        assert!(NttRing::negacyclic(3221225473u32, len).is_err());
        assert!(
            len <= 1 << 32
                || Ntt::new(GOLDILOCKS, len).is_err() && NttRing::cyclic(GOLDILOCKS, len).is_err()
        );
        assert!(len == 1 << 31 || ComplexFft::new(len).is_err());
        assert!(SplitNtt::new(&Ntt::new(17u32, 8).unwrap(), Split::Width(len)).is_err());
    }
}

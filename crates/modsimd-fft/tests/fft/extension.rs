//! `CosetLde` against Horner's rule.

use crate::oracle::{horner, mirror, mul, pow, random, residues};
use crate::transforms::for_each_arithmetic;
use modsimd_core::root_of_unity;
use modsimd_fft::{CosetLde, Error, Isa, Order, Scratch, TransformWord};

/// Columns are sparse, with a coefficient at each end and few between, so that long ones stay cheap.
fn check<W: TransformWord>(p: W, [len, blowup, width]: [usize; 3], shift: W) {
    let (prime, points) = (p.to_u64(), len * blowup);
    let root = root_of_unity(points as u64, prime).unwrap();
    let terms = len.min(4);
    let coefficients = residues(2 * terms * width, p, 1);
    let row = |point: u64| {
        let high = pow(point, (len - terms) as u64, prime);
        coefficients.chunks(2 * terms).map(move |column| {
            let [low, top] =
                [&column[..terms], &column[terms..]].map(|c| horner(c, point, prime).to_u64());
            W::from_u128((u128::from(low) + u128::from(mul(top, high, prime))) % u128::from(prime))
        })
    };
    let mut input: Vec<W> = (0..len)
        .flat_map(|i| row(pow(root, (i * blowup) as u64, prime)))
        .collect();
    // Some values are left unreduced, where the word has room.
    for (value, coin) in input.iter_mut().zip(random(2)) {
        if coin % 16 == 0 {
            *value = *value + (W::MAX - *value) / p * p;
        }
    }
    let natural: Vec<W> = (0..points as u64)
        .flat_map(|i| row(mul(shift.to_u64(), pow(root, i, prime), prime)))
        .collect();
    let mirrored: Vec<W> = (0..points)
        .flat_map(|i| &natural[mirror(i, points) as usize * width..][..width])
        .copied()
        .collect();

    let plan = CosetLde::new(p, len, blowup, shift).unwrap();
    assert_eq!(plan.root().to_u64(), root);
    let mut scratch = Scratch::new();
    for lde in Isa::available().map(|isa| plan.clone().with_isa(isa).unwrap()) {
        let mut out = vec![W::MAX; natural.len()];
        lde.extend_into(&mut out, &input, width, &mut scratch)
            .unwrap();
        assert!(out == mirrored, "{lde:?}, width {width}");
    }
    let plan = plan.with_order(Order::Natural);
    assert!(
        plan.extend(&input, width).unwrap() == natural,
        "{plan:?}, width {width}"
    );
}

#[test]
fn columns_are_evaluated_on_the_coset() {
    fn shapes<W: TransformWord>(p: W) {
        for shape in [
            [1, 1, 1],
            [1, 4, 3],
            [2, 2, 32],
            [4, 1, 5],
            [8, 8, 2],
            [16, 2, 48],
            [32, 4, 37],
            [64, 2, 1],
            [256, 2, 1],
            [128, 4, 4],
        ] {
            check(p, shape, W::MAX);
        }
    }
    for_each_arithmetic!(shapes);
    check(2u16, [1, 1, 2], 1);
    check(17u32, [8, 2, 3], 1);
    check(17u64, [4, 4, 3], 0);
}

#[test]
fn matrices_larger_than_a_tile() {
    check(2013265921u32, [512, 2, 32], 31);
    check(2013265921u32, [8, 4, 2048], 31);
}

#[test]
#[ignore = "slow"]
fn matrices_larger_than_the_cache() {
    check(2013265921u32, [1 << 13, 2, 80], 31);
    check(crate::transforms::GOLDILOCKS, [1 << 13, 4, 40], 7);
}

#[test]
fn bad_plans_and_shapes_are_refused() {
    let plan = |prime: u32, len, blowup| CosetLde::new(prime, len, blowup, 3);
    assert!(matches!(plan(65, 2, 2), Err(Error::NotPrime { .. })));
    assert!(matches!(plan(17, 0, 2), Err(Error::ZeroLength)));
    assert!(matches!(
        plan(17, 6, 2),
        Err(Error::NotPowerOfTwo { len: 6, .. })
    ));
    assert!(matches!(
        plan(17, 2, 0),
        Err(Error::NotPowerOfTwo { len: 0, .. })
    ));
    assert!(matches!(
        plan(17, 8, 4),
        Err(Error::TooFewRoots {
            len: 32,
            longest: 16,
            ..
        })
    ));
    assert!(matches!(
        plan(17, 1 << (usize::BITS - 1), 4),
        Err(Error::TooLong { .. })
    ));

    let lde = plan(17, 2, 2).unwrap();
    assert_eq!(lde.extend(&[], 0), Err(Error::ZeroLength));
    for (input, output, width) in [(5, 12, 3), (6, 11, 3), (6, 13, 3), (6, 12, usize::MAX)] {
        let mut out = vec![9; output];
        let refusal = lde.extend_into(&mut out, &vec![1; input], width, &mut Scratch::new());
        assert!(matches!(refusal, Err(Error::WrongLength { .. })));
        assert_eq!(out, vec![9; output]);
    }
}

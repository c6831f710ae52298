//! Unreduced input gives the transform of its residues, which the other tests check.

use crate::oracle::{random, residues};
use crate::transforms::{for_each_arithmetic, plans};
use modsimd_fft::{Direction, Ntt, Order, Scratch, Split, SplitNtt, TransformWord};

const DIRECTIONS: [Direction; 3] = [
    Direction::Forward,
    Direction::Inverse,
    Direction::InverseUnscaled,
];

/// Any words, the largest words that pass a check of the bits alone, and single words too large.
fn inputs<W: TransformWord>(len: usize, p: W) -> Vec<Vec<W>> {
    let all_ones = W::MAX >> p.leading_zeros();
    let mut inputs = vec![
        random(3).take(len).map(W::from_u64).collect(),
        random(4)
            .take(len)
            .map(|coin| if coin % 4 == 0 { W::ZERO } else { all_ones })
            .collect(),
    ];
    for (place, word) in [(0, p), (len * 2 / 3, W::MAX), (len - 1, W::MAX)] {
        let mut input = residues(len, p, 5);
        input[place] = word;
        inputs.push(input);
    }
    inputs
}

#[track_caller]
fn check<W: TransformWord>(
    ntt: &Ntt<W>,
    width: usize,
    mut transform: impl FnMut(Direction, &mut [W]),
) {
    let p = ntt.prime();
    for input in inputs(ntt.len() * width, p) {
        let reduced: Vec<W> = input.iter().map(|&x| x % p).collect();
        for direction in DIRECTIONS {
            let (mut found, mut expected) = (input.clone(), reduced.clone());
            transform(direction, &mut found);
            transform(direction, &mut expected);
            assert!(found == expected, "{direction:?} {ntt:?}, width {width}");
        }
    }
}

fn check_vectors<W: TransformWord>(plan: &Ntt<W>, width: usize) {
    let mut scratch = Scratch::new();
    for ntt in plans(plan) {
        check(&ntt, width, |direction, data| {
            ntt.transform_vectors(direction, data, width, &mut scratch)
                .unwrap()
        });
    }
}

#[test]
fn in_every_kind_of_first_pass() {
    fn shapes<W: TransformWord>(p: W) {
        for len in [1, 2, 3, 8, 21, 32, 64, 128, 129, 256, 400, 512] {
            check_vectors(&Ntt::new(p, len).unwrap(), 1);
        }
        for (len, width) in [
            (1, 5),
            (2, 32),
            (2, 96),
            (4, 32),
            (8, 32),
            (7, 32),
            (16, 3),
            (64, 2),
        ] {
            check_vectors(&Ntt::new(p, len).unwrap(), width);
        }
        let natural = Ntt::negacyclic(p, 256).unwrap().with_order(Order::Natural);
        check_vectors(&natural.unwrap(), 1);
    }
    for_each_arithmetic!(shapes);
    // The smallest primes in the largest word, and the even one.
    shapes(7681_u64);
    check_vectors(&Ntt::new(3_u64, 2).unwrap(), 1);
    check_vectors(&Ntt::new(2_u32, 1).unwrap(), 3);
}

#[test]
fn in_blocks_larger_than_a_tile() {
    for (len, width) in [(8192, 1), (2, 4096), (4, 4096)] {
        check_vectors(&Ntt::new(998244353_u32, len).unwrap(), width);
    }
}

#[test]
#[ignore = "slow"]
fn in_blocks_larger_than_the_cache() {
    check_vectors(&Ntt::new(1108307720798209_u64, 1 << 19).unwrap(), 1);
}

#[test]
fn in_split_and_in_many_transforms() {
    fn shapes<W: TransformWord>(p: W) {
        let mut scratch = Scratch::new();
        for (len, width) in [(1, 1), (16, 1), (16, 16), (96, 8)] {
            for ntt in plans(&Ntt::new(p, len).unwrap()) {
                let split = SplitNtt::new(&ntt, Split::Width(width)).unwrap();
                check(&ntt, 1, |direction, data| {
                    split.transform(direction, data, &mut scratch).unwrap()
                });
            }
        }
        for len in [1, 2, 3] {
            for ntt in plans(&Ntt::new(p, len).unwrap()) {
                check(&ntt, 35, |direction, data| {
                    ntt.transform_many(direction, data, &mut scratch).unwrap()
                });
            }
        }
    }
    for_each_arithmetic!(shapes);
}

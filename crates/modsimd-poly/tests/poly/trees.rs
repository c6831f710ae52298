//! Evaluation, interpolation and Chinese remaindering.

use modsimd_poly::{Coefficient, ProductTree};

use crate::oracle::{Oracle, P30, P64, Random, trim};

#[test]
fn evaluation_follows_horner() {
    let mut random = Random(1);
    for oracle in [10, P30, P64].map(Oracle::new) {
        for len in [0, 1, 30, 255, 256, 257, 700] {
            for count in [0, 1, 2, 16, 17, 100, 256, 257, 2049] {
                let (f, points) = (random.words::<u64>(len), random.words(count));
                let expected: Vec<u64> = points.iter().map(|&x| oracle.evaluate(&f, x)).collect();
                let ring = oracle.ring();
                assert_eq!(ring.evaluate_many(&f, &points).unwrap(), expected);
                let tree = ProductTree::from_points(&ring, &points).unwrap();
                assert_eq!(tree.evaluate(&f).unwrap(), expected, "{len} at {count}");
                if let Some(&point) = points.first() {
                    assert_eq!(ring.evaluate(&f, point), expected[0]);
                }
            }
        }
    }
}

fn check_interpolation<W: Coefficient>(oracle: Oracle, count: usize) {
    let f = Random(2).poly::<W>(oracle, count);
    let point = |i| oracle.mul_add(W::from_u64(i), W::from_u64(0x9e37_79b9_7f4a_7c15), W::ONE);
    let points: Vec<W> = (0..count as u64).map(point).collect();
    let values: Vec<W> = points.iter().map(|&x| oracle.evaluate(&f, x)).collect();
    for ring in oracle.rings() {
        assert!(
            ring.interpolate(&points, &values).unwrap() == f,
            "{ring:?}, {count}"
        );
    }
    let tree = ProductTree::from_points(&oracle.ring(), &points).unwrap();
    assert_eq!(tree.product().len(), count + 1);
    assert!(
        points
            .iter()
            .all(|&x| oracle.evaluate(tree.product(), x) == W::ZERO)
    );
    assert!(tree.interpolate(&values).unwrap() == f);
    let remainders: Vec<_> = values.iter().map(|&value| trim(vec![value])).collect();
    assert!(tree.remainders(&f).unwrap() == remainders);
    assert!(tree.chinese_remainder(&remainders).unwrap() == f);
    assert!(tree.interpolate(&vec![W::ZERO; count]).unwrap().is_empty());
}

#[test]
fn interpolation_recovers_the_polynomial() {
    for count in (0..20).chain([63, 199, 200, 300, 512, 513]) {
        check_interpolation::<u32>(Oracle::new(P30), count);
        check_interpolation::<u64>(Oracle::new(P64), count);
    }
    check_interpolation::<u8>(Oracle(251), 251);
}

#[test]
fn remainders_and_back() {
    let (oracle, mut random) = (Oracle::new(P30), Random(3));
    let lens: [&[usize]; 5] = [&[], &[1], &[9], &[2, 1, 5, 300, 1, 3, 40], &[4; 70]];
    for lens in lens {
        let moduli: Vec<Vec<u32>> = lens.iter().map(|&len| random.poly(oracle, len)).collect();
        let tree = ProductTree::from_moduli(&oracle.ring(), &moduli).unwrap();
        let product = moduli.iter().fold(vec![1], |all, m| oracle.mul(&all, m));
        for len in [0, product.len() - 1, 2 * product.len()] {
            let f = random.words(len);
            let expected: Vec<_> = moduli.iter().map(|m| oracle.rem(&f, m)).collect();
            assert_eq!(tree.remainders(&f).unwrap(), expected);
            let least = oracle.rem(&f, &product);
            assert_eq!(tree.chinese_remainder(&expected).unwrap(), least);
            assert_eq!(
                tree.chinese_remainder(&vec![&f; lens.len()]).unwrap(),
                least
            );
        }
    }
}

//! The derivative.

use modsimd_poly::Coefficient;

use crate::oracle::{Oracle, P64, Random, trim};

fn check<W: Coefficient>(oracle: Oracle) {
    let mut random = Random(1);
    for len in [0, 1, 2, 3, 4, 17, 256, 257, 258, 600] {
        let f = random.words::<W>(len);
        let term = |i: usize| W::from_u128(f[i].to_u128() * i as u128 % oracle.0);
        let expected = trim((1..len).map(term).collect());
        assert_eq!(oracle.ring().derivative(&f), Ok(expected), "{oracle:?}");
    }
}

#[test]
fn each_coefficient_is_multiplied_by_its_degree() {
    for modulus in [1, 2, 3, 251, 256] {
        check::<u8>(Oracle(modulus));
        check::<u32>(Oracle(modulus));
    }
    check::<u64>(Oracle::new(P64));
    check::<u64>(Oracle(1 << 64));
}

//! The lines with which the guide passes limbs from rug, malachite and dashu.

use dashu_int::UBig;
use malachite_nz::natural::Natural;
use modsimd_benches::input;

fn mul_rug(a: &rug::Integer, b: &rug::Integer) -> rug::Integer {
    let limbs = modsimd_bigint::mul(a.as_limbs(), b.as_limbs());
    let product = rug::Integer::from_digits(&limbs, rug::integer::Order::Lsf);
    if (*a < 0) == (*b < 0) {
        product
    } else {
        -product
    }
}

fn mul_malachite(a: &Natural, b: &Natural) -> Natural {
    Natural::from_owned_limbs_asc(modsimd_bigint::mul(a.as_limbs_asc(), b.as_limbs_asc()))
}

fn mul_dashu(a: &UBig, b: &UBig) -> UBig {
    UBig::from_words(&modsimd_bigint::mul(a.as_words(), b.as_words()))
}

#[test]
fn the_lines_give_each_crates_own_product() {
    let operands = [0, 1, 64, 65, 1000, 50_000].map(|bits| input::integer(bits, bits as u64));
    for (a, b) in operands
        .iter()
        .flat_map(|a| operands.iter().map(move |b| (a, b)))
    {
        let [x, y] = [a, b].map(|limbs| rug::Integer::from_digits(limbs, rug::integer::Order::Lsf));
        for (x, y) in [(x.clone(), y.clone()), (-x.clone(), y.clone()), (-x, -y)] {
            assert_eq!(mul_rug(&x, &y), x * y);
        }
        let [x, y] = [a, b].map(|limbs| Natural::from_limbs_asc(limbs));
        assert_eq!(mul_malachite(&x, &y), x * y);
        let [x, y] = [a, b].map(|limbs| UBig::from_words(limbs));
        assert_eq!(mul_dashu(&x, &y), x * y);
    }
}

#[test]
fn the_guide_shows_these_lines() {
    let guide = include_str!("../../../../docs/integers.md");
    let (_, snippet) = guide.split_once("```rust,ignore\n").unwrap();
    let (snippet, _) = snippet.split_once("```").unwrap();
    assert!(include_str!("interop.rs").contains(snippet));
}

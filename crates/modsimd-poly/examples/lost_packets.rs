//! Finds which of 100,000 packets were lost, from an acknowledgement of 101 words.
//!
//! Each side multiplies `x - id` over its packets, in a finite field of degree 101. The quotient of
//! the two products is the product over the lost packets. If at most 100 were lost, reduction has
//! not changed that polynomial, and its roots are their ids.

use modsimd_poly::{Error, ProductTree, QuotientRing, Ring};

const PRIME: u64 = (1 << 61) - 1;
const PACKETS: u64 = if cfg!(test) { 1000 } else { 100_000 };
const MOST_LOST: usize = if cfg!(test) { 16 } else { 100 };

fn main() -> Result<(), Error> {
    let field = field_of_degree(&Ring::new(PRIME)?, MOST_LOST + 1)?;
    let id = |i: u64| i.wrapping_mul(0x9e37_79b9_7f4a_7c15) % PRIME;
    let sent: Vec<u64> = (0..PACKETS).map(id).collect();
    let is_lost = |&id: &u64| id % (2 * PACKETS) < MOST_LOST as u64;
    let (mut lost, received): (Vec<u64>, Vec<u64>) = sent.iter().partition(|id| is_lost(id));

    let acknowledgement = digest(&field, &received)?;
    let quotient = field.mul(&digest(&field, &sent)?, &field.inv(&acknowledgement)?)?;
    let roots = field.ring().roots(&quotient)?;

    lost.sort_unstable();
    assert!(!lost.is_empty() && roots.iter().map(|(id, _)| id).eq(&lost));
    let words = acknowledgement.len();
    println!(
        "{words} words name the {} lost packets of {PACKETS}.",
        roots.len()
    );
    Ok(())
}

/// Both sides take the first irreducible `x^degree + x + c`. About one in `degree` is.
fn field_of_degree(ring: &Ring<u64>, degree: usize) -> Result<QuotientRing<u64>, Error> {
    let mut f = vec![0; degree + 1];
    f[1] = 1;
    f[degree] = 1;
    while !ring.is_irreducible(&f)? {
        f[0] += 1;
    }
    QuotientRing::new(ring, &f)
}

fn digest(field: &QuotientRing<u64>, ids: &[u64]) -> Result<Vec<u64>, Error> {
    ids.chunks(MOST_LOST).try_fold(vec![1], |digest, ids| {
        let tree = ProductTree::from_points(field.ring(), ids)?;
        field.mul(&digest, tree.product())
    })
}

#[test]
fn its_checks_hold() -> Result<(), Error> {
    main()
}

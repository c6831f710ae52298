//! Puts a multiplier of one's own under division: here one that logs each product and passes it on.

use modsimd_poly::{Auto, Context, Error, Multiplier, Ring};

struct Logging;

impl Multiplier<u32> for Logging {
    fn mul_into(
        &self,
        out: &mut [u32],
        a: &[u32],
        b: &[u32],
        context: &mut Context<u32>,
    ) -> Result<(), Error> {
        println!("{} × {} mod {}", a.len(), b.len(), context.modulus());
        Auto.mul_into(out, a, b, context)
    }
}

fn main() -> Result<(), Error> {
    let plain = Ring::new(1_000_000_007_u32)?;
    let (a, b): (Vec<u32>, Vec<u32>) = ((1..=2000).collect(), (1..=1000).rev().collect());
    let (quotient, remainder) = plain.clone().with_multiplier(Logging).div_rem(&a, &b)?;
    assert_eq!(plain.add(&plain.mul(&quotient, &b)?, &remainder)?, a);
    println!("a = quotient · b + remainder holds");
    Ok(())
}

#[test]
fn its_checks_hold() -> Result<(), Error> {
    main()
}

//! Counts the ways to throw each total with many dice, modulo 10^9 + 7.

use modsimd_poly::{Error, mul};

const MODULUS: u32 = 1_000_000_007;

fn main() -> Result<(), Error> {
    // Coefficient k counts the throws with total k. Each square doubles the number of dice.
    let mut ways = vec![0, 1, 1, 1, 1, 1, 1];
    for doublings in 1..=16 {
        ways = mul(&ways, &ways, MODULUS)?;
        let dice = 1 << doublings;
        let total = 7 * dice / 2;
        println!(
            "{dice} dice total {total} in {} ways mod {MODULUS}",
            ways[total]
        );
    }
    Ok(())
}

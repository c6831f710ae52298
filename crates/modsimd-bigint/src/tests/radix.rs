use super::{Draw, jobs, limbs};
use num_bigint::BigUint;

/// In each radix: any number, a power of the radix and its neighbours, and long runs of the least
/// and the greatest digit inside a number.
#[test]
fn conversion_both_ways() {
    let mut draw = Draw(13);
    let mut jobs = jobs();
    for radix in (2..=36).chain([10; 12]) {
        let digits = u64::MAX.ilog(radix.into());
        let power = |draw: &mut Draw| {
            let exponent = digits * draw.below(40) as u32 + [0, 0, 1, digits - 1][draw.below(4)];
            BigUint::from(radix).pow(exponent)
        };
        let numbers = [
            draw.up_to(2),
            draw.up_to(70),
            power(&mut draw),
            power(&mut draw) - 1_u8,
            power(&mut draw) + 1_u8,
            draw.up_to(9) * power(&mut draw) + draw.up_to(3),
            (draw.up_to(9) * power(&mut draw) - 1_u8) * power(&mut draw),
        ];
        for number in numbers {
            let text = number.to_str_radix(radix);
            let number = limbs(&number);
            for job in &mut jobs {
                assert_eq!(job.write_digits(&number, radix).as_ref(), Ok(&text));
                assert_eq!(
                    job.parse_digits(&text, radix).as_ref(),
                    Ok(&number),
                    "{text}"
                );
            }
            let padded = "0".repeat(70) + &text.to_uppercase();
            assert_eq!(jobs[0].parse_digits(&padded, radix), Ok(number));
        }
    }
}

/// The decimal digits are found four at a time, by products that stand for divisions.
#[test]
fn every_group_of_four_decimals() {
    let job = &mut jobs()[0];
    for group in 0..10_000 {
        let number = group * 1_0001_0001_0001;
        assert_eq!(job.write_digits(&[number], 10), Ok(number.to_string()));
    }
}

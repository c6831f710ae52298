//! Reed-Solomon erasure recovery: a message is a polynomial, its shares are values, and any as many
//! shares as it has symbols give it back.

use modsimd_poly::{Error, Ring};

fn main() -> Result<(), Error> {
    let ring = Ring::new(65_537_u32)?;
    let text = "Any half of the shares is enough. ".repeat(600);
    let pairs = text.as_bytes().chunks_exact(2);
    let message: Vec<u32> = pairs
        .map(|pair| u16::from_le_bytes([pair[0], pair[1]]).into())
        .collect();

    let points: Vec<u32> = (0..2 * message.len() as u32).collect();
    let shares = ring.evaluate_many(&message, &points)?;
    println!("{} symbols became {} shares", message.len(), shares.len());

    // Lose one of each two shares, in an irregular pattern.
    let survives = |point: &u32| point.count_ones() % 2 == 1;
    let points: Vec<u32> = points.into_iter().filter(survives).collect();
    let values: Vec<u32> = points.iter().map(|&point| shares[point as usize]).collect();

    let mut recovered = ring.interpolate(&points, &values)?;
    recovered.resize(message.len(), 0);
    let bytes: Vec<u8> = recovered
        .iter()
        .flat_map(|&symbol| (symbol as u16).to_le_bytes())
        .collect();
    assert_eq!(bytes, text.as_bytes());
    println!(
        "{} shares recovered all {} bytes",
        points.len(),
        bytes.len()
    );
    Ok(())
}

#[test]
fn its_checks_hold() -> Result<(), Error> {
    main()
}

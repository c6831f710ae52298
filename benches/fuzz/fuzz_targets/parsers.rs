//! Every parser of text in the crates, against num-bigint and plain arithmetic.
//!
//! An input is one byte each for the radix, the level and the number of copies, and then the text.

#![no_main]

use libfuzzer_sys::fuzz_target;
use modsimd_bigint::num_bigint as values;
use modsimd_bigint::{Error, Integers, Isa, Level};
use modsimd_core::{Const, ModInt, ModulusSource, Word};
use num_bigint::{BigInt, BigUint};

/// Copies make a text up to this long, so that a short input reaches the products by transforms.
const LONGEST: usize = 1 << 14;

fuzz_target!(|input: &[u8]| {
    let [radix, level, copies, bytes @ ..] = input else {
        return;
    };
    let piece = String::from_utf8_lossy(bytes);
    // Three radixes are out of range.
    let radix = u32::from(radix % 38);
    big_values(&piece, radix);
    level_name(&piece);
    mod_int::<Const<u8, 1>>(&piece);
    mod_int::<Const<u8, 7>>(&piece);
    mod_int::<Const<u16, 65536>>(&piece);
    mod_int::<Const<u32, 998244353>>(&piece);
    mod_int::<Const<u64, 0xffff_ffff_0000_0001>>(&piece);
    mod_int::<Const<u128, { u128::MAX }>>(&piece);

    // Most values of the byte mean one copy, since long texts are slow. The other parsers gain
    // no new path from them.
    let copies = 1_usize << copies.saturating_sub(247);
    let text = piece.repeat(copies.min(LONGEST / piece.len().max(1)).max(1));
    let levels: Vec<Isa> = Isa::available().collect();
    limbs(&text, radix, levels[usize::from(*level) % levels.len()]);
});

fn is_radix(radix: u32) -> bool {
    (2..=36).contains(&radix)
}

fn limbs(text: &str, radix: u32, isa: Isa) {
    let integers = Integers::new().with_isa(isa);
    let ours = integers.from_str_radix(text, radix);
    assert_eq!(modsimd_bigint::from_str_radix(text, radix), ours);
    if !is_radix(radix) {
        return assert!(matches!(ours, Err(Error::BadRadix { .. })));
    }
    let first_bad = text.char_indices().find(|(_, c)| !c.is_digit(radix));
    if text.is_empty() || first_bad.is_some() {
        return assert_blames(ours.unwrap_err(), first_bad);
    }
    let ours = ours.unwrap();
    let expected = BigUint::parse_bytes(text.as_bytes(), radix).unwrap();
    assert_eq!(ours, expected.to_u64_digits());

    let written = integers.to_str_radix(&ours, radix).unwrap();
    let significant = text.trim_start_matches('0').to_ascii_lowercase();
    assert_eq!(written, format!("{significant:0>1}"));
}

/// The error must name the first bad character and its place, or else an empty text.
fn assert_blames(error: Error, first_bad: Option<(usize, char)>) {
    let is_right = match (&error, first_bad) {
        (Error::EmptyText, None) => true,
        (Error::UnexpectedSign { position, .. }, Some((place, '+' | '-'))) => *position == place,
        (
            Error::BadDigit {
                found, position, ..
            },
            Some(bad),
        ) => bad == (*position, *found),
        _ => false,
    };
    assert!(is_right, "{error:?} for {first_bad:?}");
    assert!(!error.to_string().is_empty());
}

/// The types of both versions of num-bigint must take just the texts that their own parser takes.
fn big_values(text: &str, radix: u32) {
    macro_rules! check {
        ($type:ty, $signs:expr) => {
            match values::from_str_radix::<$type>(text, radix) {
                ours if !is_radix(radix) => assert!(matches!(ours, Err(Error::BadRadix { .. }))),
                Ok(ours) => {
                    assert_eq!(
                        <$type>::parse_bytes(text.as_bytes(), radix).as_ref(),
                        Some(&ours)
                    );
                    let written = values::to_str_radix(&ours, radix).unwrap();
                    assert_eq!(written, ours.to_str_radix(radix));
                    assert_eq!(values::from_str_radix(&written, radix), Ok(ours));
                }
                Err(error) => {
                    assert_eq!(<$type>::parse_bytes(text.as_bytes(), radix), None);
                    assert_blames(error, first_bad_in_value(text, radix, $signs));
                }
            }
        };
    }
    check!(BigUint, "+");
    check!(BigInt, "+-");
    check!(num_bigint_04::BigUint, "+");
    check!(num_bigint_04::BigInt, "+-");
}

/// A value may start with one of `signs`, and have `_` anywhere after its first digit.
fn first_bad_in_value(text: &str, radix: u32, signs: &str) -> Option<(usize, char)> {
    let start = usize::from(text.starts_with(|c| signs.contains(c)));
    let is_good = |place, c: char| c.is_digit(radix) || (c == '_' && place > start);
    text.char_indices()
        .skip(start)
        .find(|&(place, c)| !is_good(place, c))
}

fn mod_int<M: ModulusSource + Default>(text: &str) {
    let ours = text.parse::<ModInt<M>>();
    let start = usize::from(text.starts_with(['+', '-']));
    let digits = &text[start..];
    let end = start + digits.bytes().take_while(u8::is_ascii_digit).count();
    if digits.is_empty() || end < text.len() {
        let Err(modsimd_core::Error::ExpectedDigit { position, .. }) = ours else {
            panic!("{ours:?}");
        };
        return assert_eq!(position, end);
    }
    let ours = ours.unwrap();
    let p = BigInt::from(M::default().modulus().max_residue().to_u128()) + 1;
    let residue: BigInt = (text.parse::<BigInt>().unwrap() % &p + &p) % &p;
    assert_eq!(BigInt::from(ours.get().to_u128()), residue);
    assert_eq!(ours.to_string(), residue.to_string());
    assert_eq!(ours.to_string().parse(), Ok(ours));
}

/// A name is read whatever its case and punctuation.
fn level_name(text: &str) {
    let kept = text.bytes().filter(|byte| !b".-_".contains(byte));
    let expected = match &Vec::from_iter(kept.map(|byte| byte.to_ascii_lowercase()))[..] {
        b"portable" => Some(Level::Portable),
        b"sse42" => Some(Level::Sse42),
        b"avx2" => Some(Level::Avx2),
        b"avx512" => Some(Level::Avx512),
        b"neon" => Some(Level::Neon),
        _ => None,
    };
    let ours = text.parse::<Level>();
    assert_eq!(ours.as_ref().ok(), expected.as_ref());
    match ours {
        Ok(level) => assert_eq!(level.to_string().parse(), Ok(level)),
        Err(error) => assert!(error.to_string().contains(text)),
    }
}

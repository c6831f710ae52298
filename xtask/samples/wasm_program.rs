//! A WebAssembly module that exposes some operations to `wasm_driver.mjs`, which checks them.
//!
//! Each export reads its operands from the host and writes its results to it, as lists of words.

use modsimd_poly::Ring;

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    safe fn read_word() -> u64;
    safe fn write_word(word: u64);
    /// Throws, with the last list that was written as the message.
    safe fn fail();
}

fn read() -> Vec<u64> {
    (0..read_word()).map(|_| read_word()).collect()
}

fn write(words: &[u64]) {
    write_word(words.len() as u64);
    words.iter().for_each(|&word| write_word(word));
}

fn write_text(text: &str) {
    write(&Vec::from_iter(text.bytes().map(u64::from)));
}

fn read_ring() -> Ring<u64> {
    Ring::new(read()[0]).unwrap()
}

#[unsafe(no_mangle)]
extern "C" fn report_panics() {
    std::panic::set_hook(Box::new(|panic| {
        write_text(&panic.to_string());
        fail();
    }));
}

#[unsafe(no_mangle)]
extern "C" fn integer_mul() {
    write(&modsimd_bigint::mul(&read(), &read()));
}

#[unsafe(no_mangle)]
extern "C" fn integer_div_rem() {
    let (quotient, remainder) = modsimd_bigint::div_rem(&read(), &read()).unwrap();
    write(&quotient);
    write(&remainder);
}

#[unsafe(no_mangle)]
extern "C" fn integer_to_decimal() {
    write_text(&modsimd_bigint::to_str_radix(&read(), 10).unwrap());
}

#[unsafe(no_mangle)]
extern "C" fn integer_from_decimal() {
    let text = String::from_iter(read().into_iter().map(|byte| char::from(byte as u8)));
    write(&modsimd_bigint::from_str_radix(&text, 10).unwrap());
}

#[unsafe(no_mangle)]
extern "C" fn polynomial_mul() {
    write(&read_ring().mul(&read(), &read()).unwrap());
}

#[unsafe(no_mangle)]
extern "C" fn polynomial_div_rem() {
    let (quotient, remainder) = read_ring().div_rem(&read(), &read()).unwrap();
    write(&quotient);
    write(&remainder);
}

/// Writes the leading coefficient, then each monic factor as often as it divides.
#[unsafe(no_mangle)]
extern "C" fn polynomial_factor() {
    let (unit, factors) = read_ring().factor(&read()).unwrap();
    write(&[unit]);
    for (factor, multiplicity) in factors {
        (0..multiplicity).for_each(|_| write(&factor));
    }
}

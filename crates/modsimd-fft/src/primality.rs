//! A cached primality test, for moduli that recur.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Whether `modulus` is prime. A few primes are cached, since the Miller-Rabin test costs as much as
/// a short product.
pub fn is_prime_cached(modulus: u64) -> bool {
    static KNOWN: [AtomicUsize; 16] = [const { AtomicUsize::new(2) }; 16];
    let slot = &KNOWN[(modulus.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 60) as usize];
    if slot.load(Relaxed) as u64 == modulus {
        return true;
    }
    let is_prime = modsimd_core::is_prime(modulus);
    if is_prime && let Ok(prime) = usize::try_from(modulus) {
        slot.store(prime, Relaxed);
    }
    is_prime
}

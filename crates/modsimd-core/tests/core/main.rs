//! Every scalar operation against wide arithmetic.

mod floats;
mod integers;
mod inverses;
mod mod_int;
mod oracle;
mod primes;

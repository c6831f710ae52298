//! Exact modular arithmetic on SIMD lanes, slices and matrices, dispatched at run time.

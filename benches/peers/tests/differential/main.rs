//! The first seeds of every differential check, and the tests that need a peer's own types.

#[cfg(feature = "bigint")]
mod interop;

use modsimd_peers::differential;

const SEEDS: u64 = 300;

#[test]
fn every_check_passes_its_first_seeds() {
    let checks = differential::all();
    assert!(!checks.is_empty());
    let first_failure = |check| (0..SEEDS).find_map(|seed| differential::run(check, seed).err());
    let failures: Vec<String> = checks.into_iter().filter_map(first_failure).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn a_failing_check_names_its_seed() {
    let check = |_: &mut _| differential::assert_same(&[1, 2], &[1, 3], "on purpose");
    let error = differential::run(("wrong", check), 17).unwrap_err();
    assert!(error.contains("--check wrong --seed 17"));
}

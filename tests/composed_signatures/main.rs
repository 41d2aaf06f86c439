//! Method signatures composed at random from what `docs/signatures.md` promises. They are compiled
//! as one crate, which passes short-lived text through each mock and back.
//!
//! `MOCKGEN_SIGNATURES` sets how many there are, and `MOCKGEN_SEED` the first one's seed.
//! `MOCKGEN_RUNNER` names a command to run the crate under, such as `valgrind --quiet`.

mod arguments;
mod case;
mod containers;
mod erased;
mod generated_crate;
mod lifetime;
mod part;
mod receiver;
mod results;
mod scope;
mod signature;

use generated_crate::GeneratedCrate;
use signature::Signature;

/// Of each fault; the rest tends to repeat them.
const LINES_SHOWN: usize = 8;

#[test]
fn composed_signatures_pass_values_through() {
    let setting =
        |name, default| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let (first, count) = (setting("MOCKGEN_SEED", 0), setting("MOCKGEN_SIGNATURES", 300));
    let cases = (first..first + count).map(|seed| (seed, case::source(&Signature::compose(seed))));
    let generated = GeneratedCrate::write(cases);

    let faults = generated.faults();
    for (&seed, lines) in &faults {
        println!("seed {seed}: {}", Signature::compose(seed).declaration());
        println!("  in {}", generated.case_file(seed).display());
        lines.iter().take(LINES_SHOWN).for_each(|line| println!("    {line}"));
    }
    assert!(
        faults.is_empty(),
        "{} of {count} signatures failed; run one alone with MOCKGEN_SIGNATURES=1 and a MOCKGEN_SEED of {:?}",
        faults.len(),
        faults.keys(),
    );
}

//! Random chains of builders and calls, against a model that is short enough to believe.
//!
//! `MOCKGEN_SCRIPTS` sets how many scripts run, and `MOCKGEN_SEED` the first one's seed.

mod model;
mod real;

use fastrand::Rng;
use mockgen::doubles::Property;
use mockgen::{verified, Sequence};
use model::{Answer, Caller, Expectation, Model, Outcome, Placement, Step};
use real::{MockSubject, Real};
use std::panic::{catch_unwind, AssertUnwindSafe};

fn random_expectation(rng: &mut Rng, id: usize) -> Expectation {
    use Answer::*;
    let step = |_| {
        let answers = [
            Const,
            Closure,
            SingleThreaded,
            Concurrent,
            Async,
            FromProperty,
            Once,
            Each(rng.u32(..3)),
            Default,
            Real,
            Pending,
            Panicking,
        ];
        let min = rng.u32(..2);
        let times = rng.bool().then(|| (min, min + rng.u32(..2) * rng.u32(1..6)));
        Step {
            answer: rng.choice(answers).unwrap(),
            value: rng.u32(..100) * 10,
            times,
            stores: rng.u8(..3) == 0,
            calls: 0,
        }
    };
    let steps: Vec<_> = (0..1 + id % 3).map(step).collect();
    // A call that fails an assertion is counted but takes no value, which the model does not follow.
    let has_values = steps.iter().any(|step| matches!(step.answer, Each(_)));
    let placements = [
        Placement::Last,
        Placement::Last,
        Placement::Last,
        Placement::Overriding,
        Placement::Overriding,
        Placement::Replacing,
    ];
    Expectation {
        id,
        limit: rng.u32(1..5),
        steps,
        placement: rng.choice(placements).unwrap(),
        is_ordered: rng.u8(..4) == 0,
        is_observed: rng.u8(..3) == 0,
        asserts: !has_values && rng.u8(..6) == 0,
    }
}

/// Plays one script as a verified test. At its very end, it says whether that test should pass.
#[verified]
fn play(seed: u64, should_pass: &mut Option<bool>) {
    let rng = &mut Rng::with_seed(seed);
    let is_partial = rng.bool();
    let mock = if is_partial { MockSubject::partial() } else { MockSubject::new() };
    let mut real = Real {
        mock,
        sequence: Sequence::new(),
        stored: Property::new(0),
        inspected: Property::default(),
        captures: Vec::new(),
    };
    let mut model = Model::default();
    for id in 0..40 {
        match rng.u8(..20) {
            _ if id % 20 == 0 && rng.bool() => real.fill_history(&mut model),
            0 => {
                real.mock.control().reset();
                model.queue.clear();
            }
            1 if rng.u8(..8) == 0 => {
                real.break_sequence();
                model.broken_at.get_or_insert(id);
            }
            1..=6 => {
                let expectation = random_expectation(rng, id);
                real.add(&expectation);
                model.add(expectation);
            }
            _ => {
                let (key, before) = (rng.u32(..4), model.queue.clone());
                let caller = if rng.u8(..4) == 0 { Caller::Worker } else { Caller::Test };
                for repeat in 0..rng.u8(1..4) {
                    assert_eq!(
                        real.call(key, caller),
                        model.call(key, caller, is_partial),
                        "seed {seed}, key {key}, {caller:?}, repeat {repeat}: {before:#?}"
                    );
                }
            }
        }
        assert_eq!(
            real.mock.control().try_verify().is_ok(),
            model.queue.iter().all(Expectation::is_met),
            "seed {seed}"
        );
    }
    let key = rng.u32(..4);
    let _swallowed = real.try_call(key, Caller::Worker);
    let is_last_call_right = model.call(key, Caller::Worker, is_partial) != Outcome::Failure;
    assert_eq!(
        (real.inspected.get(), real.stored.get()),
        (model.claimed.clone(), model.stored),
        "seed {seed}"
    );
    for (id, captured) in real.captures {
        let expected: Vec<_> =
            model.claimed.iter().filter(|(by, _)| *by == id).map(|(_, key)| *key).collect();
        assert_eq!(captured.to_vec(), expected, "seed {seed}");
    }
    let is_met = model.broken_at.is_none() && model.queue.iter().all(Expectation::is_met);
    *should_pass = Some(is_last_call_right && is_met);
    // The worker drops the mock at about the time that the body ends.
    std::thread::spawn(move || catch_unwind(AssertUnwindSafe(|| drop(real.mock))));
}

fn run(seed: u64) {
    let mut should_pass = None;
    let has_passed = catch_unwind(AssertUnwindSafe(|| play(seed, &mut should_pass))).is_ok();
    assert_eq!(Some(has_passed), should_pass, "seed {seed}");
}

#[test]
fn the_builders_behave_as_the_model_says() {
    let setting =
        |name, default| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let first: u64 = setting("MOCKGEN_SEED", 0);
    (first..first + setting("MOCKGEN_SCRIPTS", 500)).for_each(run);
}

//! Random scripts, run on both frameworks: the same answers, and the same first failure.
//!
//! `MOCKGEN_SCRIPTS` sets how many scripts run, and `MOCKGEN_SEED` the first one's seed.

use fastrand::Rng;
use std::panic::{catch_unwind, AssertUnwindSafe};

#[derive(Clone, Copy, Debug)]
enum Matcher {
    Anything,
    Equal(u8),
    Below(u8),
    Even,
}

#[derive(Clone, Copy, Debug)]
enum Answer {
    Constant,
    Closure,
    Once,
}

#[derive(Clone, Copy, Debug)]
struct Target {
    mock: usize,
    is_left: bool,
}

#[derive(Clone, Copy, Debug)]
enum Action {
    Expect {
        target: Target,
        matcher: Matcher,
        times: Option<(usize, usize)>,
        sequence: Option<usize>,
        answer: Answer,
    },
    Call(Target, u8),
    Checkpoint(usize),
}

#[derive(Debug, PartialEq)]
struct Outcome {
    answers: Vec<usize>,
    failure: Option<String>,
}

macro_rules! runner {
    ($framework:ident) => {
        mod $framework {
            use super::{Action, Answer, Matcher};
            use ::$framework::{automock, predicate, Sequence};

            #[automock]
            trait Pair {
                fn left(&self, key: u8) -> usize;
                fn right(&self, key: u8) -> usize;
            }

            pub fn run(script: &[Action], answers: &mut Vec<usize>) {
                let mut mocks = [MockPair::new(), MockPair::new()];
                let mut sequences = [Sequence::new(), Sequence::new()];
                for (id, action) in script.iter().copied().enumerate() {
                    match action {
                        Action::Expect { target, matcher, times, sequence, answer } => {
                            macro_rules! arrange {
                                ($expectation:expr) => {{
                                    let expectation = $expectation;
                                    match matcher {
                                        Matcher::Anything => &mut *expectation,
                                        Matcher::Equal(key) => expectation.with(predicate::eq(key)),
                                        Matcher::Below(key) => expectation.with(predicate::lt(key)),
                                        Matcher::Even => expectation.withf(|key| key % 2 == 0),
                                    };
                                    if let Some((min, max)) = times {
                                        expectation.times(min..=max);
                                    }
                                    if let Some(sequence) = sequence {
                                        expectation.in_sequence(&mut sequences[sequence]);
                                    }
                                    match answer {
                                        Answer::Constant => _ = expectation.return_const(id),
                                        Answer::Closure => {
                                            _ = expectation
                                                .returning(move |key| id + 100 * usize::from(key))
                                        }
                                        Answer::Once => _ = expectation.return_once(move |_| id),
                                    }
                                }};
                            }
                            if target.is_left {
                                arrange!(mocks[target.mock].expect_left())
                            } else {
                                arrange!(mocks[target.mock].expect_right())
                            }
                        }
                        Action::Call(target, key) if target.is_left => {
                            answers.push(mocks[target.mock].left(key))
                        }
                        Action::Call(target, key) => answers.push(mocks[target.mock].right(key)),
                        Action::Checkpoint(mock) => mocks[mock].checkpoint(),
                    }
                }
            }
        }
    };
}
runner!(mockgen);
runner!(mockall);

fn expectation(rng: &mut Rng, target: Target) -> Action {
    let matchers = [
        Matcher::Anything,
        Matcher::Anything,
        Matcher::Equal(rng.u8(..3)),
        Matcher::Below(rng.u8(1..4)),
        Matcher::Even,
    ];
    let answer = rng.choice([Answer::Constant, Answer::Closure, Answer::Once]).unwrap();
    let min = rng.choice([0, 0, 1, 1, 2]).unwrap();
    let times = match answer {
        // A spent `return_once` that is allowed more calls steps aside in mockgen, on purpose.
        Answer::Once => Some((min.min(1), 1)),
        _ => (rng.u8(..4) > 0).then(|| (min, min + rng.usize(..3))),
    };
    let sequence = (rng.u8(..3) == 0).then(|| rng.usize(..2));
    Action::Expect { target, matcher: rng.choice(matchers).unwrap(), times, sequence, answer }
}

fn script(seed: u64) -> Vec<Action> {
    let rng = &mut Rng::with_seed(seed);
    let mut script = Vec::new();
    for _ in 0..rng.usize(1..4) {
        let targets: Vec<_> = (0..rng.usize(1..6))
            .map(|_| Target { mock: rng.usize(..2), is_left: rng.u8(..4) > 0 })
            .collect();
        script.extend(targets.iter().map(|target| expectation(rng, *target)));
        for target in &targets {
            // Mostly in the order of the expectations, so that many scripts get far.
            let target = if rng.u8(..5) == 0 { rng.choice(&targets).unwrap() } else { target };
            script.extend(
                (0..rng.usize(..3))
                    .map(|_| Action::Call(*target, rng.choice([0, 0, 0, 1, 2]).unwrap())),
            );
        }
        script.extend((rng.u8(..3) == 0).then(|| Action::Checkpoint(rng.usize(..2))));
    }
    script
}

fn outcome(run: fn(&[Action], &mut Vec<usize>), script: &[Action]) -> Outcome {
    let mut answers = Vec::new();
    let payload = catch_unwind(AssertUnwindSafe(|| run(script, &mut answers))).err();
    let failure = payload.map(|payload| {
        payload.downcast_ref::<String>().unwrap().lines().next().unwrap().to_owned()
    });
    Outcome { answers, failure }
}

#[test]
fn both_frameworks_agree() {
    let setting =
        |name, default| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let (first, count): (u64, u64) = (setting("MOCKGEN_SEED", 0), setting("MOCKGEN_SCRIPTS", 3000));
    let mut endings = Vec::new();
    for seed in first..first + count {
        let script = script(seed);
        let expected = outcome(mockall::run, &script);
        assert_eq!(outcome(mockgen::run, &script), expected, "seed {seed}: {script:#?}");
        endings.push(expected.failure.unwrap_or_else(|| String::from("passes")));
    }
    for kind in
        ["passes", "No matching", "fewer than", "more than", "should not", "sequence violation"]
    {
        assert!(
            count < 1000 || endings.iter().any(|ending| ending.contains(kind)),
            "no script ends with `{kind}`"
        );
    }
}

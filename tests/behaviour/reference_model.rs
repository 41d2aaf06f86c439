//! Random chains of builders and calls, against a model that is short enough to believe.
//!
//! `MOCKGEN_SCRIPTS` sets how many scripts run, and `MOCKGEN_SEED` the first one's seed.
use fastrand::Rng;
use futures::FutureExt;
use mockgen::doubles::{Captured, Property};
use mockgen::{automock, matching, predicate, Sequence};
use std::panic::{catch_unwind, AssertUnwindSafe};

const REAL: u32 = 7777;

#[automock]
trait Subject {
    async fn call(&self, _key: u32) -> u32 {
        REAL
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Outcome {
    Value(u32),
    Pending,
    Panic,
    Failure,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Answer {
    Const,
    Closure,
    SingleThreaded,
    Concurrent,
    Async,
    FromProperty,
    Once,
    Each(u32),
    Default,
    Real,
    Pending,
    Panicking,
}

#[derive(Clone, Debug)]
struct Step {
    answer: Answer,
    value: u32,
    times: Option<(u32, u32)>,
    stores: bool,
    calls: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Placement {
    Last,
    Overriding,
    Replacing,
}

#[derive(Clone, Debug)]
struct Expectation {
    id: usize,
    /// It matches keys below this.
    limit: u32,
    steps: Vec<Step>,
    placement: Placement,
    is_ordered: bool,
    is_observed: bool,
}

impl Expectation {
    fn open_step(&self) -> Option<usize> {
        self.steps.iter().enumerate().position(|(index, step)| {
            let supply = match step.answer {
                Answer::Once => 1,
                Answer::Each(count) => count,
                _ if step.times.is_none() && index + 1 < self.steps.len() => 1,
                _ => u32::MAX,
            };
            step.calls < supply.min(step.times.map_or(u32::MAX, |(_, max)| max))
        })
    }

    fn is_met(&self) -> bool {
        self.steps.iter().all(|step| step.calls >= step.times.map_or(0, |(min, _)| min))
    }

    fn forbids(&self) -> bool {
        self.placement == Placement::Overriding
            && matches!(self.steps[..], [Step { times: Some((_, 0)), .. }])
    }
}

#[derive(Default)]
struct Model {
    queue: Vec<Expectation>,
    /// The id of the last ordered expectation that was called.
    reached: usize,
    stored: u32,
    /// The expectation and key of each call that was observed.
    claimed: Vec<(usize, u32)>,
}

impl Model {
    fn add(&mut self, expectation: Expectation) {
        match expectation.placement {
            Placement::Last => self.queue.push(expectation),
            Placement::Overriding => self.queue.insert(0, expectation),
            Placement::Replacing => self.queue = vec![expectation],
        }
    }

    fn call(&mut self, key: u32, is_partial: bool) -> Outcome {
        let is_open = |it: &Expectation| {
            it.forbids() || (it.open_step().is_some() && !(it.is_ordered && it.id < self.reached))
        };
        let Some(index) = self.queue.iter().position(|it| key < it.limit && is_open(it)) else {
            let is_blocked =
                self.queue.iter().any(|it| key < it.limit && it.placement != Placement::Overriding);
            return if is_partial && !is_blocked { Outcome::Value(REAL) } else { Outcome::Failure };
        };
        let chosen = &self.queue[index];
        let is_due = |it: &Expectation| {
            it.is_ordered && (self.reached..chosen.id).contains(&it.id) && !it.is_met()
        };
        let Some(step) =
            chosen.open_step().filter(|_| !(chosen.is_ordered && self.queue.iter().any(is_due)))
        else {
            return Outcome::Failure;
        };
        if chosen.is_ordered {
            self.reached = chosen.id;
        }
        if chosen.is_observed {
            self.claimed.push((chosen.id, key));
        }
        let step = &mut self.queue[index].steps[step];
        step.calls += 1;
        if step.stores {
            self.stored = key;
        }
        match step.answer {
            Answer::Const => Outcome::Value(step.value),
            Answer::Each(_) => Outcome::Value(step.value + step.calls - 1),
            Answer::FromProperty => Outcome::Value(self.stored),
            Answer::Default => Outcome::Value(0),
            Answer::Real => Outcome::Value(REAL),
            Answer::Pending => Outcome::Pending,
            Answer::Panicking => Outcome::Panic,
            _ => Outcome::Value(step.value + key),
        }
    }
}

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
    let steps = (0..1 + id % 3).map(step).collect();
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
    }
}

struct Real {
    mock: MockSubject,
    sequence: Sequence,
    stored: Property<u32>,
    inspected: Property<Vec<(usize, u32)>>,
    captures: Vec<(usize, Captured<u32>)>,
}

impl Real {
    fn add(&mut self, expectation: &Expectation) {
        let &Expectation { id, limit, ref steps, placement, is_ordered, is_observed } = expectation;
        let builder = self.mock.expect_call();
        match (limit, id % 3) {
            (4, _) => &mut *builder,
            (_, 0) => builder.with(predicate::lt(limit)),
            (_, 1) => builder.with(matching!(key if *key < limit)),
            _ => builder.withf(move |key| *key < limit),
        };
        match placement {
            Placement::Last => &mut *builder,
            Placement::Overriding => builder.overriding(),
            Placement::Replacing => builder.replacing(),
        };
        for (index, &Step { answer, value, times, stores, .. }) in steps.iter().enumerate() {
            if index > 0 {
                builder.then();
            }
            match times {
                None => &mut *builder,
                Some((0, 0)) => builder.never(),
                Some((1, 1)) => builder.once(),
                Some((min, max)) => builder.times(min as usize..=max as usize),
            };
            if stores {
                builder.store_in(&self.stored);
            }
            match answer {
                Answer::Const => builder.return_const(value),
                Answer::Closure => builder.returning(move |key| value + key),
                Answer::SingleThreaded => builder.returning_st(move |key| value + key),
                Answer::Concurrent => builder.returning_concurrent(move |key| value + key),
                Answer::Async => builder.returning_async(move |key| async move { value + key }),
                Answer::FromProperty => builder.return_from(&self.stored),
                Answer::Once => builder.return_once(move |key| value + key),
                Answer::Each(count) => builder.return_each(value..value + count),
                Answer::Default => builder.return_default(),
                Answer::Real => builder.call_real(),
                Answer::Pending => builder.return_pending(),
                Answer::Panicking => builder.panicking("scripted"),
            };
        }
        if is_ordered {
            builder.in_sequence(&mut self.sequence);
        }
        if !is_observed {
            return;
        }
        let inspected = self.inspected.clone();
        builder.inspect(move |key| inspected.update(|calls| calls.push((id, *key))));
        self.captures.push((id, builder.capture(|key| *key)));
    }

    /// A method whose history is full takes a shorter way through the engine.
    fn fill_history(&mut self, model: &mut Model) {
        const CALLS: u32 = 40;
        let step = Step { answer: Answer::Const, value: 0, times: None, stores: false, calls: 0 };
        let filler = Expectation {
            id: 0,
            limit: 4,
            steps: vec![Step { times: Some((CALLS, CALLS)), ..step }],
            placement: Placement::Overriding,
            is_ordered: false,
            is_observed: false,
        };
        self.add(&filler);
        model.add(filler);
        (0..CALLS).for_each(|_| assert_eq!(self.call(0), model.call(0, false)));
    }

    fn call(&self, key: u32) -> Outcome {
        let outcome = catch_unwind(AssertUnwindSafe(|| self.mock.call(key).now_or_never()));
        match (outcome, self.mock.control().take_failures().len()) {
            (Ok(value), 0) => value.map_or(Outcome::Pending, Outcome::Value),
            (Err(_), 0) => Outcome::Panic,
            (Err(_), 1) => Outcome::Failure,
            (outcome, count) => panic!("{outcome:?} with {count} failures"),
        }
    }
}

fn run(seed: u64) {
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
            1..=6 => {
                let expectation = random_expectation(rng, id);
                real.add(&expectation);
                model.add(expectation);
            }
            _ => {
                let (key, before) = (rng.u32(..4), model.queue.clone());
                for repeat in 0..rng.u8(1..4) {
                    assert_eq!(
                        real.call(key),
                        model.call(key, is_partial),
                        "seed {seed}, key {key}, repeat {repeat}: {before:#?}"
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
    real.mock.control().reset();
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
}

#[test]
fn the_builders_behave_as_the_model_says() {
    let setting =
        |name, default| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let first: u64 = setting("MOCKGEN_SEED", 0);
    (first..first + setting("MOCKGEN_SCRIPTS", 500)).for_each(run);
}

//! `#[concretize(I, S)]` erases the named parameters, as if they were spelt `impl Bounds`.

use futures::executor::block_on;
use mockgen::{args, automock, concretize};
use std::{ffi::OsStr, fmt::Display, future::Future, path::Path};
use tokio::io::{AsyncRead, AsyncReadExt};

pub trait Shape {
    fn corners(&self) -> u8;
}

impl Shape for () {
    fn corners(&self) -> u8 {
        4
    }
}

#[automock]
trait Runner {
    #[concretize(I, S)]
    fn run<I, S>(&self, args: I) -> usize
    where
        I: IntoIterator<Item = S>,
        S: AsRef<OsStr>,
    {
        args.into_iter().map(|arg| arg.as_ref().len()).sum()
    }

    #[concretize(R)]
    async fn upload<R: AsyncRead + Send + Unpin>(&self, body: R) -> usize;

    #[concretize(P)]
    fn load<P: AsRef<Path>, T: 'static>(&self, path: P) -> T;

    #[concretize(S)]
    fn draw<S: Shape>(&self, first: &S, second: S) -> u8;

    #[concretize(I)]
    fn join<I: Iterator>(parts: I) -> String
    where
        I::Item: Display;

    #[concretize(F, Fut)]
    fn retry<F: Fn() -> Fut, Fut: Future<Output = u8> + 'static>(&self, attempt: F) -> u8;
}

#[test]
fn one_parameter_may_be_in_the_bounds_of_another() {
    let mut runner = MockRunner::new();
    runner.expect_run().returning(|args| args.count()).then().call_real();
    assert_eq!([runner.run(["rev-parse", "HEAD"]), runner.run([String::from("log")])], [2, 3]);
}

#[test]
fn an_owned_reader_can_be_read() {
    let mut runner = MockRunner::new();
    runner
        .expect_upload()
        .returning(|mut body| block_on(body.read_to_end(&mut Vec::new())).unwrap());
    let upload = tokio::runtime::Builder::new_current_thread().build().unwrap();
    assert_eq!(upload.block_on(runner.upload(String::from("four").as_bytes())), 4);
}

#[test]
fn the_other_parameters_stay_in_the_turbofish() {
    let mut runner = MockRunner::new();
    runner.expect_load::<u8>().when(args!("a.txt")).return_const(7);
    assert_eq!(runner.load::<_, u8>(String::from("a.txt")), 7);
}

#[test]
fn a_trait_of_the_users_becomes_dyn() {
    let mut runner = MockRunner::new();
    runner.expect_draw().returning(|first, second| first.corners() + second.corners());
    assert_eq!(runner.draw(&(), ()), 8);
}

#[test]
fn a_bound_on_an_associated_type_is_kept() {
    let context = MockRunner::join_context();
    context.expect().returning(|parts| parts.map(|part| part.to_string()).collect());
    assert_eq!(MockRunner::join(1..4), "123");
}

#[test]
fn a_closures_future_may_be_named() {
    let mut runner = MockRunner::new();
    runner.expect_retry().returning(|attempt| block_on(attempt()));
    assert_eq!(runner.retry(|| async { 2 }), 2);
}

#[automock]
#[async_trait::async_trait]
trait Chain {
    #[concretize(I)]
    async fn submit<I>(&self, program: &str, inputs: I) -> Result<usize, String>
    where
        I: IntoIterator<Item = String> + Send,
        I::IntoIter: ExactSizeIterator + Send;
}

#[test]
fn the_callers_iterator_type_needs_no_name() {
    let mut chain = MockChain::new();
    chain.expect_submit().once().returning(|_, inputs| Ok(inputs.count()));
    assert_eq!(block_on(chain.submit("pay", [1, 2].iter().map(u32::to_string))), Ok(2));
}

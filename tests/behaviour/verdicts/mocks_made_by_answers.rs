//! A verified test covers the mocks that its answers make, on any thread.

use mockgen::{automock, verified};

#[automock]
pub trait Connection: Send {
    fn commit(&self);
}

#[automock]
pub trait Pool {
    fn connect(&self) -> Box<dyn Connection>;
}

#[verified]
fn wrong_test() {
    let mut pool = MockPool::new();
    pool.expect_connect().once().returning(|| {
        let mut connection = MockConnection::new();
        connection.expect_commit().once();
        Box::new(connection)
    });
    // The worker forgets to commit.
    let _ignored = std::thread::spawn(move || drop(pool.connect())).join();
}

#[test]
fn the_missing_commit_is_found() {
    assert!(std::panic::catch_unwind(wrong_test).is_err(), "the wrong test passed");
}

#[automock]
pub trait RemotePool {
    fn connect(&self) -> futures::future::BoxFuture<'static, MockConnection>;
}

#[verified]
#[test]
#[should_panic(expected = "MockConnection::commit(): No matching expectation")]
fn a_mock_that_an_answers_future_makes_is_covered_too() {
    let mut pool = MockRemotePool::new();
    pool.expect_connect().returning_async(|| async { MockConnection::new() });
    let worker = move || futures::executor::block_on(pool.connect()).commit();
    assert!(std::thread::spawn(worker).join().is_err());
}

#[verified]
#[test]
fn the_workers_other_mocks_stay_its_own() {
    let mut pool = MockPool::new();
    pool.expect_connect().returning(|| Box::new(MockConnection::new()));
    let worker = move || {
        drop(pool.connect());
        MockConnection::new().commit();
    };
    assert!(std::thread::spawn(worker).join().is_err());
}

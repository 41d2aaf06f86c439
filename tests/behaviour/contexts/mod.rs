//! Which context answers a static call.
//!
//! No two tests share a static method, since a thread without a context sees those of every test.

mod all_threads;
mod choosing;
mod leaked_by_a_finished_test;
mod parallel_tests;
mod real_body_need_not_link;
mod turn_of_a_helper_thread;
mod turns_of_verified_tests;

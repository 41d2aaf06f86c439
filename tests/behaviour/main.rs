//! Who answers a call, what can be asked afterwards, and how a test fails.

mod after_the_fact;
mod answers_over_time;
mod callbacks;
mod failure_reports;
mod loose_and_partial;
mod no_false_pass_no_hang;
mod overriding;
mod waiting;

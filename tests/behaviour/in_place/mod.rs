//! `#[mockable]`: real code, mocked where it stands.

mod every_kind_of_function;
mod functions;
mod methods;
mod own_closures_get_the_body;
mod real_code_is_unchanged;
mod threads;
mod trait_impls;
mod verdicts;

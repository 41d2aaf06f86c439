mod async_closures;
mod async_trait_keeps_dyn_bound;
mod closure_bound_uses_assoc_type;
mod dyn_fn_ref_arg;
mod every_spelling;
mod generic_closure_borrows_local;
mod impl_fnonce_arg;

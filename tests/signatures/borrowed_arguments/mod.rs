mod async_trait_dyn_ref_arg;
mod every_hiding_place;
mod hidden_lifetime_arg;
mod native_async_mut_buffer;
mod option_ref_arg;
mod pinned_poll_anonymous_lifetime;

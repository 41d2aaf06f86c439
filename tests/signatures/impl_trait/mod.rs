mod every_bound;
mod impl_into_iterator_arg;
mod impl_trait_ref_arg;
mod nested_containers;
mod nested_impl_trait_return;
mod rpitit_items_borrow_self;
mod unboxable_returns;

mod extends;
mod generic_trait_implemented_twice;
mod inherited_associated_types;
mod supertrait_also_automocked;
mod supertrait_clone;
mod supertrait_display;
mod two_traits_share_method_name;

mod concretize_generic_inside_option;
mod const_generic_method;
mod generic_arg_not_static;
mod generic_return_not_static;
mod outliving_supertrait;
mod type_param_defaults_to_self;
mod unbounded;
mod unused_generic_provided_method;

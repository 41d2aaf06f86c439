//! Macros whose names say a fix.
//!
//! A macro sees only tokens, so some mistakes can be found only by rustc, in generated code. Its
//! error then ends with "this error originates in the macro ..", and that is the one place where
//! mockgen can tell the user what to write. Each macro here just gives back plain code.

/// Around the `impl` block that has the `_context()` functions, which a foreign type cannot take.
#[doc(hidden)]
#[macro_export]
macro_rules! __foreign_type {
    ($(#[$attr:meta])* impl $($rest:tt)*) => { $(#[$attr])* impl $($rest)* };
}

/// Around one `_context()` function, whose name another block may have taken.
#[doc(hidden)]
#[macro_export]
macro_rules! __name_clash {
    ($(#[$attr:meta])* fn $($rest:tt)*) => { $(#[$attr])* fn $($rest)* };
    ($(#[$attr:meta])* pub $($rest:tt)*) => { $(#[$attr])* pub $($rest)* };
    () => {};
}

/// The closure that shortens a result's lifetimes, which an invariant type does not allow. It has
/// `move` only because rustc would otherwise suggest adding that.
#[doc(hidden)]
#[macro_export]
macro_rules! __invariant_result {
    () => {
        move |_, value| value
    };
}

/// Around an import and the items after it, which cannot stand inside an `impl` block.
#[doc(hidden)]
#[macro_export]
macro_rules! __inside_a_block {
    (use $($rest:tt)*) => { use $($rest)* };
}

pub use {
    __foreign_type as for_a_foreign_type_write_mockable_name_equals_Contexts,
    __inside_a_block as in_an_impl_block_move_mockable_up_to_the_block,
    __invariant_result as for_an_invariant_result_add_the_option_invariant_TypeName,
    __name_clash as on_one_of_the_blocks_write_mockable_name_equals_Contexts,
};

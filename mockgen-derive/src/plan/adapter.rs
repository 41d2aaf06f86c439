//! Wrappers for the boxes that do not implement their own trait.

/// What a box is put in, so that it satisfies the bounds of a returned `impl Trait`.
#[derive(Clone, Copy)]
pub enum Adapter {
    /// `Box<dyn AsRef<T>>` is no `AsRef<T>`, since `Box` has an `AsRef` of its own.
    AsRef,
    /// `Arc<dyn Error>` is an `Error`, which `Box<dyn Error>` is not.
    Arc,
}

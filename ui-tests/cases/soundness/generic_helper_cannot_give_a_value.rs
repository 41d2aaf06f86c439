// Here the result would be an associated type, which rustc never checks.

use mockgen::doubles::{bounds::*, Expectation};

fn answer<M: Valued, N>(of: &mut Expectation<M, N>)
where
    M::Value: Default,
{
    of.return_default();
}

fn main() {}

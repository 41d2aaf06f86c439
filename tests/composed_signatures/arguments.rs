//! Arguments that a closure receives as they are declared.

use crate::containers::Container;
use crate::part::Part;
use crate::scope::Scope;

pub fn ordinary(scope: &mut Scope) -> Part {
    let depth = scope.below(4);
    nested(scope, depth)
}

/// `impl Carrier`, which becomes a type parameter of `expect_*`.
pub fn of_real_type(scope: &mut Scope) -> Part {
    scope.generics.queue_selectors += 1;
    Part { declared: format!("impl {}", scope.carrier_bounds()), ..Part::string() }
}

fn nested(scope: &mut Scope, depth: u8) -> Part {
    if depth == 0 {
        return leaf(scope);
    }
    let inner = nested(scope, depth - 1);
    match scope.below(12) {
        0 | 1 => inner.behind(&scope.any_lifetime().shared()),
        2 => inner.behind(&scope.any_lifetime().unique()),
        3 => inner.in_slice(&scope.any_lifetime().shared()),
        4 => inner.in_slice(&scope.any_lifetime().unique()),
        5 => inner.in_array(),
        6 => inner.paired_with(leaf(scope)),
        _ => scope.pick(Container::ALL).around(inner, scope),
    }
}

fn leaf(scope: &mut Scope) -> Part {
    match scope.below(8) {
        0 | 1 => scope.any_lifetime().str(),
        2 => scope.any_lifetime().view(),
        3 => scope.any_lifetime().cow(),
        4 => Part::carrier(
            scope.any_lifetime().shared() + "(dyn Carrier + Sync)",
            "(&String::from($) as &(dyn Carrier + Sync))",
        ),
        _ => scope.owned_leaf(),
    }
}

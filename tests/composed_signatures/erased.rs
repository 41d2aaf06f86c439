//! Arguments whose generic type is erased to its bounds.

use crate::part::Part;
use crate::scope::Scope;

/// What it takes to get the text out of a value.
#[derive(Clone, Copy, PartialEq)]
enum Access {
    Shared,
    Unique,
    Owned,
}

#[derive(Clone, Copy)]
struct Bound {
    spelt: &'static str,
    /// Most of these values borrow, and so are not `'static`.
    make: &'static str,
    read: &'static str,
    access: Access,
}

impl Bound {
    const fn new(
        spelt: &'static str,
        make: &'static str,
        read: &'static str,
        access: Access,
    ) -> Self {
        Self { spelt, make, read, access }
    }

    fn is_closure(self) -> bool {
        self.spelt.contains("Fn")
    }
}

const OBJECTS: &[Bound] = &[
    Bound::new("AsRef<str>", "View($)", "($).referred_text()", Access::Shared),
    Bound::new("AsRef<Path>", "String::from($)", "($).referred_text()", Access::Shared),
    Bound::new("Borrow<str>", "View($)", "($).referred_text()", Access::Shared),
    Bound::new("Display", "View($)", "($).to_string()", Access::Shared),
    Bound::new("Debug", "View($)", "format!(\"{:?}\", $)", Access::Shared),
    Bound::new("Error", "View($)", "($).to_string()", Access::Shared),
    Bound::new("Fn() -> String", "giving($)", "($)()", Access::Shared),
    Bound::new(
        "for<'x> Fn(&'x str) -> String",
        "appending($)",
        "($)(&String::new())",
        Access::Shared,
    ),
    Bound::new("FnMut() -> String", "giving($)", "($)()", Access::Unique),
    Bound::new("Iterator<Item = char>", "($).chars()", "($).collect::<String>()", Access::Unique),
    Bound::new(
        "std::io::Read",
        "($).as_bytes()",
        "std::io::read_to_string($).unwrap()",
        Access::Unique,
    ),
    Bound::new("AsMut<str>", "String::from($)", "mutable_text(&mut *$)", Access::Unique),
];

/// No `&dyn` could serve for these, so they are not composed with `#[concretize]`.
const CONSUMED: &[Bound] = &[
    Bound::new("FnOnce() -> String", "giving($)", "($)()", Access::Owned),
    Bound::new("Future<Output = String>", "later($)", "block_on($)", Access::Owned),
    Bound::new("Into<String>", "View($)", "($).text()", Access::Owned),
    Bound::new(
        "IntoIterator<Item = String>",
        "Some(String::from($))",
        "($).collect::<String>()",
        Access::Owned,
    ),
    Bound::new(
        "IntoIterator<Item = char>",
        "($).chars()",
        "($).collect::<String>()",
        Access::Owned,
    ),
];

/// Only `#[concretize]` erases a trait of the user's.
const CARRIER: Bound = Bound::new("Carrier", "View($)", "($).text()", Access::Shared);

pub fn argument(scope: &mut Scope) -> Part {
    // Inside a container, its future stays a type parameter that the test has to name.
    if !scope.is_concretized && scope.one_in(16) {
        return closure_of_future(scope);
    }
    let depth = scope.below(4);
    (0..depth).fold(leaf(scope), |inner, _| match scope.below(3) {
        0 if inner.peek.is_some() => inner.in_slice(&scope.any_lifetime().shared()),
        1 => inner.in_vec(),
        _ => inner.in_option(),
    })
}

fn closure_of_future(scope: &mut Scope) -> Part {
    let future = scope.declare_type(String::from("Future<Output = String> + Send"), true);
    let bounds =
        format!("{}() -> {future}{}", scope.pick(&["Fn", "FnMut", "FnOnce"]), scope.auto_traits());
    Part::consumable(scope.declare_type(bounds, true), "deferring($)", "block_on(($)())")
}

fn leaf(scope: &mut Scope) -> Part {
    let bound = match (scope.one_in(4), scope.is_concretized) {
        (true, true) => CARRIER,
        (true, false) => scope.pick(CONSUMED),
        (false, _) => scope.pick(OBJECTS),
    };
    let mut bounds = format!("{}{}", bound.spelt, scope.auto_traits());
    // `#[async_trait]` would give an elided lifetime here a name of the method's.
    if !scope.asyncness.is_boxed() && scope.one_in(2) {
        bounds = bounds.replace("for<'x> Fn(&'x str)", "Fn(&str)");
    }
    let is_named = scope.is_concretized || (bound.is_closure() && scope.one_in(2));
    let is_borrowed = bound.access != Access::Owned && scope.one_in(3);
    let declared = match (is_named, is_borrowed) {
        (true, _) => scope.declare_type(bounds, true),
        (false, true) => format!("(impl {bounds})"),
        (false, false) => format!("impl {bounds}"),
    };
    match (bound.access, is_borrowed) {
        (Access::Shared, false) => Part::peekable(declared, bound.make, bound.read),
        (Access::Shared, true) => {
            Part::peekable(declared, bound.make, bound.read).behind(&scope.any_lifetime().shared())
        }
        (_, false) => Part::consumable(declared, bound.make, bound.read),
        (_, true) => Part::consumable(
            scope.any_lifetime().unique() + &declared,
            &format!("&mut {}", bound.make),
            bound.read,
        ),
    }
}

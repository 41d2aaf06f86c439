//! Return types: one function for each row of the table of results.

use crate::containers::{nest, nest_freely, owned, Container};
use crate::lifetime::Lifetime;
use crate::part::{Part, Template};
use crate::receiver::Receiver;
use crate::scope::{Asyncness, Scope};

pub struct Output {
    pub part: Part,
    /// What `return_const` takes, if it applies.
    pub constant: Option<Template>,
    /// What `return_var` takes, if it applies.
    pub variable: Option<Template>,
    pub origin: Origin,
    pub is_invariant: bool,
    /// `#[mockable]` takes it, and a closure gives it in the same form as for a trait's mock.
    pub suits_real_code: bool,
}

/// Where an answer finds the text to return.
pub enum Origin {
    /// It copies what it read from the arguments.
    Copied,
    /// It leaks that, for references that are `'static`.
    Leaked,
    /// The result borrows from `self`. A trait's mock has no text there, so its answer leaks some.
    Receiver,
    /// It borrows from this argument, which `text` turns into a `&str`.
    Argument { part: Part, text: Template, is_elided: bool },
}

impl Output {
    fn new(part: Part, origin: Origin) -> Self {
        let constant = Some(part.make.clone());
        Self { part, constant, variable: None, origin, is_invariant: false, suits_real_code: true }
    }
}

/// `None` is `()`. `of_self` is the lifetime of a borrowed receiver.
pub fn output(scope: &mut Scope, receiver: Receiver, of_self: Lifetime) -> Option<Output> {
    let can_lend = receiver.is_borrowed();
    Some(match scope.below(14) {
        0 => return None,
        1 | 2 if can_lend => lent(scope, receiver, of_self),
        3..=5 if can_lend => lent_inside(scope, receiver, of_self),
        6 if can_lend => covariant(scope, of_self),
        7 if can_lend => invariant(of_self),
        7..=9 => borrow_of_argument(scope, receiver),
        10 | 11 if !scope.asyncness.is_boxed() => opaque(scope),
        _ => Output::new(owned(scope), Origin::Copied),
    })
}

fn lent(scope: &mut Scope, receiver: Receiver, of_self: Lifetime) -> Output {
    let is_unique = receiver.is_unique() && scope.one_in(2);
    let reference = if is_unique { of_self.unique() } else { of_self.shared() };
    // rustc itself refuses `async fn(&self) -> &T` in a trait, unless `T` has a lifetime bound.
    let owned = |scope: &mut Scope| match scope.asyncness {
        Asyncness::Native => nest_freely(scope, Part::string()),
        _ => owned(scope),
    };
    let referent = match scope.below(6) {
        0 => Part::carrier("str", "String::from($)"),
        1 if is_unique => Part::carrier("Path", "PathBuf::from($).into_boxed_path()"),
        1 => Part::carrier("Path", "PathBuf::from($)"),
        2 => Part::carrier("dyn Carrier", "(Box::new(String::from($)) as Box<dyn Carrier>)"),
        3 => {
            let item = owned(scope);
            Part { declared: format!("[{}]", item.declared), ..item.in_vec() }
        }
        _ => owned(scope),
    };
    let make = referent.make.clone();
    let part = Part { make: make.clone(), ..referent.behind(&reference) };
    Output { variable: Some(make), suits_real_code: false, ..Output::new(part, Origin::Copied) }
}

fn lent_inside(scope: &mut Scope, receiver: Receiver, of_self: Lifetime) -> Output {
    let leaked = "Box::leak(Box::new(String::from($)))";
    let leaf = match scope.below(4) {
        0 if receiver.is_unique() => Part::carrier(of_self.unique() + "String", leaked),
        1 => Part::carrier(of_self.shared() + "String", &format!("&*{leaked}")),
        _ => of_self.str(),
    };
    let (is_unique, depth) = (leaf.declared.contains("mut"), 1 + scope.below(2));
    let part = nest(scope, leaf.owned_as("String::from($)"), depth, Container::LENDING);
    let constant = match of_self {
        // A `&'static mut` cannot be cloned.
        Lifetime::Named(_) => (!is_unique).then(|| part.make.clone()),
        Lifetime::Elided | Lifetime::Hidden => Some(part.make_owned.clone()),
    };
    Output {
        constant,
        variable: Some(part.make_owned.clone()),
        ..Output::new(part, Origin::Receiver)
    }
}

fn covariant(scope: &mut Scope, of_self: Lifetime) -> Output {
    if scope.one_in(3) {
        let declared = format!("BoxFuture<{}, String>", of_self.spelt());
        let make = "(Box::pin(later($)) as BoxFuture<'static, String>)";
        let part = Part::consumable(declared, make, "block_on($)");
        return Output { constant: None, ..Output::new(part, Origin::Leaked) };
    }
    let leaf = if scope.one_in(2) { of_self.view() } else { of_self.cow() };
    Output::new(nest_freely(scope, leaf), Origin::Receiver)
}

fn invariant(of_self: Lifetime) -> Output {
    let part = Part::consumable(
        format!("Box<dyn Iterator<Item = {}str> + {}>", of_self.shared(), of_self.spelt()),
        "Box::new([head($), tail($)].into_iter())",
        "($).collect::<String>()",
    );
    Output { constant: None, is_invariant: true, ..Output::new(part, Origin::Receiver) }
}

fn borrow_of_argument(scope: &mut Scope, receiver: Receiver) -> Output {
    let is_elided = !receiver.is_borrowed() && scope.one_in(2);
    let lifetime = if is_elided { scope.unnamed_lifetime() } else { scope.named_lifetime() };
    let (part, text) = match scope.below(5) {
        0 => (lifetime.view(), "$.0"),
        1 => (lifetime.str().in_option(), "$.unwrap()"),
        2 => (Part::string().behind(&lifetime.unique()), "String::as_str($)"),
        _ => (lifetime.str(), "$"),
    };
    let leaves = [Lifetime::str, Lifetime::str, Lifetime::view, Lifetime::cow];
    let leaf = scope.pick(&leaves)(lifetime);
    let origin = Origin::Argument { part, text: Template::new(text), is_elided };
    Output::new(nest_freely(scope, leaf), origin)
}

fn opaque(scope: &mut Scope) -> Output {
    let (string, collect) = ("String::from($)", "($).collect::<String>()");
    let boxed = |bound: &str, value: &str, take: &str| {
        let make = format!("(Box::new({value}) as Box<dyn {bound}>)");
        Part::consumable(format!("impl {bound}"), &make, take)
    };
    let strings = "vec![String::from($)].into_iter()";
    let (leaf, is_clone) = match scope.below(6) {
        0 => (boxed("Display", string, "($).to_string()"), false),
        1 => (boxed("Iterator<Item = String>", strings, collect), false),
        2 => {
            let future = "Future<Output = String>";
            let make = format!("(Box::pin(ready({string})) as Pin<Box<dyn {future}>>)");
            (Part::consumable(format!("impl {future}"), &make, "block_on($)"), false)
        }
        3 => (Part::consumable("impl Into<String>", string, "Into::<String>::into($)"), true),
        4 => {
            let make = "Box::new(String::from($))";
            (Part::consumable("impl Deref<Target = String>", make, "String::clone(&$)"), true)
        }
        _ => (Part::consumable("impl Iterator<Item = String> + Clone", strings, collect), true),
    };
    let output = Output::new(nest_freely(scope, leaf), Origin::Copied);
    Output { constant: output.constant.filter(|_| is_clone), suits_real_code: false, ..output }
}

//! A call that needs no closure to shorten its loan returns it for longer than it has the mock.
#[mockgen::automock]
trait Depot {
    fn name(&self) -> &str;
}

fn name(depot: &MockDepot) -> &'static str {
    let key = <MockDepot_methods::name::name as __mockgen::StaticCall>::KEY;
    let default = __mockgen::DefaultProbe::<&str, _>::DEFAULT;
    depot.__mockgen.call(key, 0, (), [], None, default).lend((), &depot.__mockgen.untyped)
}

fn main() {
    name(&MockDepot::new());
}

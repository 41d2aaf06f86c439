//! A call returns a loan for longer than it has borrowed the mock.
#[mockgen::automock]
trait Depot {
    fn name(&self) -> &str;
}

fn name(depot: &MockDepot) -> &'static str {
    type Method = MockDepot_methods::name::name;
    let default = __mockgen::DefaultProbe::<&str, _>::DEFAULT;
    let call = depot.__mockgen.call(depot.__mockgen.key::<Method>(), 0, (), [], None, default);
    call.reply(()).lent(&depot.__mockgen.untyped, |_, value| value)
}

fn main() {
    name(&MockDepot::new());
}

//! A call shows matchers a number where they take text.
#[mockgen::automock]
trait Depot {
    fn reserve(&self, sku: &str);
}

fn reserve(depot: &MockDepot, sku: usize) {
    type Method = MockDepot_methods::reserve::reserve;
    depot.__mockgen.call(depot.__mockgen.key::<Method>(), 0, (&sku,), [], None, __mockgen::UNIT);
}

fn main() {
    reserve(&MockDepot::new(), 7);
}

//! A call hands over a number where the closures take text.
#[mockgen::automock]
trait Depot {
    fn reserve(&self, sku: &str);
}

fn reserve(depot: &MockDepot, sku: usize) {
    type Method = MockDepot_methods::reserve::reserve;
    depot.__mockgen.call(depot.__mockgen.key::<Method>(), 0, ("",), [], None, __mockgen::UNIT).answer((sku,))
}

fn main() {
    reserve(&MockDepot::new(), 7);
}

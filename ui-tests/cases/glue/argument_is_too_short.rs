//! A call hands over a short borrow where the closures may keep the text.
#[mockgen::automock]
trait Depot {
    fn reserve(&self, sku: &'static str);
}

fn reserve(depot: &MockDepot, sku: &str) {
    type Method = MockDepot_methods::reserve::reserve;
    depot.__mockgen.call(depot.__mockgen.key::<Method>(), 0, ("",), [], None, __mockgen::UNIT).answer((sku,))
}

fn main() {
    reserve(&MockDepot::new(), &String::new());
}

//! A method for short-lived text is called through the handle of a mock for `'static` text.
#[mockgen::automock]
trait Depot<'a> {
    fn reserve(&self, sku: &'a str);
}

fn reserve<'a>(depot: &MockDepot<'static>, sku: &'a str) {
    type Method<'a> = MockDepot_methods::reserve::reserve<'a>;
    depot.__mockgen.call(depot.__mockgen.key::<Method<'a>>(), 0, (sku,), [], None, __mockgen::UNIT);
}

fn main() {
    reserve(&MockDepot::new(), &String::new());
}

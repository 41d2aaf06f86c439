// A bare `$crate` is no name. The trait stays.

macro_rules! define {
    () => {
        #[mockgen::automock(name = $crate)]
        trait Store {}
    };
}
define!();

pub fn uses(_: &dyn Store) {}

fn main() {}

// `$crate` names nothing in any other option either.

macro_rules! define {
    () => {
        #[mockgen::automock(skip($crate))] // mistake
        trait Store {}

        #[mockgen::automock(target = $crate)] // mistake
        trait Shelf {}

        #[mockgen::automock(type $crate = u8;)] // mistake
        trait Crate {}
    };
}
define!();

fn main() {}

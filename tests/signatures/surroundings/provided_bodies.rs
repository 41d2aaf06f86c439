//! A provided body means in the mock what it means in the trait.
use mockgen::*;
use std::io::Write;

trait Sink {
    const LIMIT: u32;

    fn seal(&self) -> u32;
}

/// Its inherent items have the names of `Sink`'s, and win wherever its type is known.
struct Carton;

impl Carton {
    const LIMIT: u32 = 0;

    fn seal(&self) -> u32 {
        0
    }
}

impl Sink for Carton {
    const LIMIT: u32 = 20;

    fn seal(&self) -> u32 {
        7
    }
}

#[automock(type Parcel = Carton;)]
trait Packer {
    type Parcel: Sink;

    fn open(&self) -> Self::Parcel;
    fn weigh_empty(&self) -> u32 {
        self.open().seal()
    }
    fn limit(&self) -> u32 {
        Self::Parcel::LIMIT
    }
}

struct RealPacker;

impl Packer for RealPacker {
    type Parcel = Carton;

    fn open(&self) -> Carton {
        Carton
    }
}

#[test]
fn the_bounds_method_wins_over_an_inherent_one() {
    assert_eq!(RealPacker.weigh_empty(), 7);
    let mut packer = MockPacker::partial();
    packer.expect_open().returning(|| Carton);
    assert_eq!(packer.weigh_empty(), 7);
}

#[test]
fn the_bounds_const_wins_over_an_inherent_one() {
    assert_eq!((RealPacker.limit(), MockPacker::partial().limit()), (20, 20));
}

#[test]
fn call_real_runs_the_same_body() {
    let mut packer = MockPacker::new();
    packer.expect_open().returning(|| Carton);
    packer.expect_weigh_empty().once().call_real();
    assert_eq!(packer.weigh_empty(), 7);
}

trait Freight {
    fn seal(self) -> u32;
}

trait Archive {
    fn seal(self) -> u32;
}

struct Crate(u32);

impl Freight for Crate {
    fn seal(self) -> u32 {
        self.0
    }
}

impl Archive for Crate {
    fn seal(self) -> u32 {
        0
    }
}

#[automock(type Parcel = Crate;)]
trait Loader {
    type Parcel: Freight;

    fn open(&self) -> Self::Parcel;
    fn weigh_empty(&self) -> u32 {
        self.open().seal()
    }
}

#[test]
fn the_bound_picks_one_of_two_traits_methods() {
    let mut loader = MockLoader::partial();
    loader.expect_open().returning(|| Crate(7));
    assert_eq!(loader.weigh_empty(), 7);
}

#[automock]
trait Notebook {
    fn page(&mut self) -> &mut Vec<u8>;
    fn pen(&mut self) -> impl Write + '_ {
        self.page()
    }
}

#[test]
fn an_impl_trait_result_may_reborrow_the_mock() {
    let mut notebook = MockNotebook::partial();
    notebook.expect_page().return_var(vec![1]);
    notebook.pen().write_all(&[2]).unwrap();
    assert_eq!(*notebook.page(), [1, 2]);
}

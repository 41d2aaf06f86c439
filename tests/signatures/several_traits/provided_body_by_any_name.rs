//! A provided body means what it does at home, however `extends` names the trait: imported,
//! renamed or re-exported.

mod metric {
    fn unit() -> &'static str {
        "km"
    }
    #[mockgen::automock]
    pub trait Distance {
        fn label(&self) -> String {
            format!("5 {}", unit())
        }
    }
}

mod prelude {
    pub use super::metric::Distance;
}
use metric::{Distance, Distance as Far};

fn unit() -> &'static str {
    "miles"
}

#[mockgen::automock(extends(Distance))]
pub trait Road: Distance {}
#[mockgen::automock(extends(Far))]
pub trait Rail: Far {}
#[mockgen::automock(extends(prelude::Distance))]
pub trait River: prelude::Distance {}

#[test]
fn the_body_keeps_its_meaning() {
    assert_eq!(
        [MockRoad::partial().label(), MockRail::partial().label(), MockRiver::partial().label()],
        ["5 km"; 3]
    );
}

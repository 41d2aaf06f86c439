//! A provided body calls the function in its own module, not one of that name beside the extending
//! trait.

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

fn unit() -> &'static str {
    "miles"
}

#[mockgen::automock(extends(metric::Distance))]
pub trait Route: metric::Distance {}

#[test]
fn the_body_keeps_its_meaning() {
    use metric::Distance;
    assert_eq!(metric::MockDistance::partial().label(), "5 km");
    assert_eq!(MockRoute::partial().label(), "5 km");
}

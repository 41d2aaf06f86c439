use mockgen::{args, automock};

pub struct Order {
    pub id: u64,
    pub city: String,
}

#[automock]
pub trait Depot {
    fn ship(&self, order: &Order);
}

fn main() {
    MockDepot::new().expect_ship().when(args!(Order { id, .. }));
}

//! Tests a checkout service against mocks of its dependencies, and shows a failure report.

use mockgen::{args, automock, doubles::in_order, verified};
use std::panic;

#[derive(Clone, Debug, PartialEq)]
struct Order {
    sku: String,
    city: String,
    cents: u32,
}

#[derive(Debug, PartialEq)]
enum Refusal {
    OutOfStock,
    PaymentsBusy,
}

#[automock(record)]
trait Depot {
    fn reserve(&self, sku: &str) -> bool;
    fn release(&self, sku: &str);
    fn ship(&self, order: &Order, express: bool);
}

#[automock(record)]
trait Payments {
    fn charge(&self, cents: u32) -> Result<(), Refusal>;
}

struct Checkout<'a> {
    depot: &'a dyn Depot,
    payments: &'a dyn Payments,
}

impl Checkout<'_> {
    const ATTEMPTS: usize = 3;

    fn buy(&self, order: &Order) -> Result<(), Refusal> {
        if !self.depot.reserve(&order.sku) {
            return Err(Refusal::OutOfStock);
        }
        if !(0..Self::ATTEMPTS).any(|_| self.payments.charge(order.cents).is_ok()) {
            self.depot.release(&order.sku);
            return Err(Refusal::PaymentsBusy);
        }
        self.depot.ship(order, order.cents > 10_000);
        Ok(())
    }
}

fn order_to(city: &str) -> Order {
    Order { sku: "sku-12".into(), city: city.into(), cents: 4200 }
}

#[verified]
fn ships_once_a_busy_payment_goes_through() {
    let (mut depot, mut payments) = (MockDepot::new(), MockPayments::new());
    depot.expect_reserve().when(args!("sku-12")).once().return_const(true);
    payments
        .expect_charge()
        .times(2)
        .returning(|_| Err(Refusal::PaymentsBusy))
        .then()
        .return_ok(());
    let cities = depot.expect_ship().once().capture(|order, _| order.city.clone());

    assert_eq!(Checkout { depot: &depot, payments: &payments }.buy(&order_to("Bern")), Ok(()));
    assert_eq!(cities.to_vec(), ["Bern"]);
    payments.received_charge().when(args!(4200)).times(3);
    in_order((depot.received_reserve(), payments.received_charge(), depot.received_ship()));
}

#[verified]
fn charges_nothing_when_out_of_stock() {
    let (depot, payments) = (MockDepot::loose(), MockPayments::loose());

    assert_eq!(
        Checkout { depot: &depot, payments: &payments }.buy(&order_to("Bern")),
        Err(Refusal::OutOfStock)
    );
    payments.received_charge().never();
}

#[verified]
fn expects_the_wrong_city() {
    let (mut depot, payments) = (MockDepot::new(), MockPayments::loose());
    depot.expect_reserve().return_const(true);
    depot.expect_ship().when(args!(order_to("Bergen"), _)).named("the delivery");

    let _ = Checkout { depot: &depot, payments: &payments }.buy(&order_to("Bern"));
}

fn main() {
    ships_once_a_busy_payment_goes_through();
    println!("ok: ships once a busy payment goes through");
    charges_nothing_when_out_of_stock();
    println!("ok: charges nothing when out of stock");

    panic::set_hook(Box::new(|_| {}));
    let failure = panic::catch_unwind(expects_the_wrong_city).expect_err("the city is wrong");
    println!("\nA test that expects the wrong city fails like this:\n");
    println!("{}", failure.downcast_ref::<String>().expect("a report is a String"));
}

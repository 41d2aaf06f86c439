use mockgen::{automock, concretize};
use std::{collections::HashMap, fmt::Display};

#[automock]
pub trait Store {
    #[concretize(U)] // mistake
    fn unknown<T: Display>(&self, id: T);
    #[concretize(T)] // mistake
    fn returned<T: Display>(&self, id: T) -> T;
    #[concretize(S)] // mistake
    fn nested<I: Iterator<Item = S>, S: Display>(&self, ids: I);
    #[concretize(K)] // mistake
    fn mapped<K: Display>(&self, ids: HashMap<K, u8>);
    #[concretize(T)] // mistake
    fn absent<T: Display>(&self);
    #[concretize(T = u8)] // mistake
    fn malformed<T: Display>(&self, id: T);
}

fn main() {}

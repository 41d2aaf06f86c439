use mockgen::*;

macro_rules! this {
    () => { Self };
}

mock! {
    pub Store {
        fn get(&self, other: Box<this!()>);
    }
}

fn main() {}

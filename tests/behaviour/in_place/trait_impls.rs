//! `name = X` puts a block's contexts on `X`, for two impls of one trait or for a foreign type.

use mockgen::mockable;

#[derive(Debug, PartialEq, Clone)]
pub struct Oven(u16);
pub trait Weigh {
    fn grams(&self) -> usize;
}

pub trait Bake<T> {
    fn bake(&self, item: T) -> bool;
}

#[mockable(name = FromByte)]
impl From<u8> for Oven {
    fn from(n: u8) -> Self {
        Self(n.into())
    }
}

#[mockable]
impl From<u16> for Oven {
    fn from(n: u16) -> Self {
        Self(n)
    }
}

#[mockable(name = BytesWeigh)]
impl Weigh for Vec<u8> {
    fn grams(&self) -> usize {
        self.len()
    }
}

#[mockable]
impl<T: 'static> Bake<T> for Oven {
    fn bake(&self, _: T) -> bool {
        false
    }
}

#[test]
fn each_block_has_its_own_contexts() {
    let (from, grams, bake) =
        (FromByte::from_context(), BytesWeigh::grams_context(), Oven::bake_context());
    from.expect().return_const(Oven(9));
    grams.expect().return_const(7usize);
    bake.expect::<char>().return_const(true);
    assert_eq!((Oven::from(1u8), Oven::from(1u16), vec![0u8].grams()), (Oven(9), Oven(1), 7));
    assert_eq!((Oven(0).bake('a'), Oven(0).bake(1u8)), (true, false));
}

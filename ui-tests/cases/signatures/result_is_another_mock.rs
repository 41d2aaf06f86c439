#[mockgen::automock]
trait Branch<'src> {
    fn leaf(&self, text: &'src str) -> usize;
}

#[mockgen::automock(type Next = MockBranch<'src>;)]
trait Trunk<'src> {
    type Next: Branch<'src>;
    fn descend(self) -> Self::Next;
}

fn main() {}

//! What the manual says of each limit: what happens, and that the way round it works.

mod arguments;
mod names;
mod set_up;
mod spies;

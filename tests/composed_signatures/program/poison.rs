//! Overwrites memory as it is freed, so that a use after that shows without valgrind too.

use std::alloc::{GlobalAlloc, Layout, System};

struct Poisoning;

#[global_allocator]
static ALLOCATOR: Poisoning = Poisoning;

// SAFETY: `System` does the work, and a block is written only while it is still allocated.
unsafe impl GlobalAlloc for Poisoning {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        System.alloc(layout)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // As text this is readable, and as an address it is invalid.
        block.write_bytes(b'#', layout.size());
        System.dealloc(block, layout);
    }
}

//! Input in pages of its own, so that the hardware sees what a loop really reads.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

/// Readable memory between two guard pages.
pub struct Guarded(&'static mut [u8]);

impl Guarded {
    /// A multiple of every page size in use.
    pub const SIZE: usize = 1 << 20;

    pub fn new() -> Self {
        // SAFETY: a fresh mapping that is never unmapped, of which the middle is made accessible.
        unsafe {
            let flags = libc::MAP_PRIVATE | libc::MAP_ANON;
            let base =
                libc::mmap(std::ptr::null_mut(), 3 * Self::SIZE, libc::PROT_NONE, flags, -1, 0);
            assert_ne!(base, libc::MAP_FAILED);
            let middle = base.byte_add(Self::SIZE);
            protect(middle.addr(), Self::SIZE, libc::PROT_READ | libc::PROT_WRITE);
            Self(std::slice::from_raw_parts_mut(middle.cast(), Self::SIZE))
        }
    }

    pub fn place(&mut self, input: &[u8], start: usize) -> &[u8] {
        let place = &mut self.0[start..start + input.len()];
        place.copy_from_slice(input);
        place
    }
}

impl Default for Guarded {
    fn default() -> Self {
        Self::new()
    }
}

fn protect(address: usize, length: usize, access: libc::c_int) {
    // SAFETY: only the pages of a `Guarded` are passed, and a read of a closed one is handled.
    assert_eq!(unsafe { libc::mprotect(address as *mut libc::c_void, length, access) }, 0);
}

pub fn page_size() -> usize {
    // SAFETY: no memory is involved.
    unsafe { libc::sysconf(libc::_SC_PAGESIZE) as usize }
}

/// Enough for a scan and the failed states that follow it to straddle a page each.
static OPEN: [AtomicUsize; 4] = [const { AtomicUsize::new(0) }; 4];
static BASE: AtomicUsize = AtomicUsize::new(0);
static READS: AtomicUsize = AtomicUsize::new(0);
static MOST_READS: AtomicUsize = AtomicUsize::new(0);

extern "C" fn on_fault(signal: libc::c_int, info: *mut libc::siginfo_t, _: *mut libc::c_void) {
    // SAFETY: the kernel passes this to a handler that asks for it.
    let (address, page) = (unsafe { (*info).si_addr() }.addr(), page_size());
    if address.wrapping_sub(BASE.load(SeqCst)) >= Guarded::SIZE {
        // SAFETY: the fault is a real one, and happens again without this handler.
        unsafe { libc::signal(signal, libc::SIG_DFL) };
        return;
    }
    let reads = READS.fetch_add(1, SeqCst);
    protect(address / page * page, page, libc::PROT_READ);
    let oldest = OPEN[reads % OPEN.len()].swap(address / page * page, SeqCst);
    if oldest != 0 && reads < MOST_READS.load(SeqCst) {
        protect(oldest, page, libc::PROT_NONE);
    }
}

/// How many times over `work` reads `input`, counted up to just past `most`. Only the last few pages
/// that it touched are open, and each fault counts as one page read.
pub fn passes_over(input: &[u8], most: usize, work: impl FnOnce(&[u8])) -> f64 {
    static MEMORY: Mutex<Option<Guarded>> = Mutex::new(None);
    let mut scratch = MEMORY.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
    let input = scratch.get_or_insert_default().place(input, 0);
    let (base, pages) = (input.as_ptr().addr(), input.len().div_ceil(page_size()));
    OPEN.iter().for_each(|page| page.store(0, SeqCst));
    BASE.store(base, SeqCst);
    READS.store(0, SeqCst);
    MOST_READS.store((most + 1) * pages, SeqCst);
    // SAFETY: all zeros is an empty action, and the handler makes only calls that a handler may.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = on_fault as *const () as usize;
        action.sa_flags = libc::SA_SIGINFO;
        for signal in [libc::SIGSEGV, libc::SIGBUS] {
            assert_eq!(libc::sigaction(signal, &action, std::ptr::null_mut()), 0);
        }
    }
    protect(base, Guarded::SIZE, libc::PROT_NONE);
    work(input);
    protect(base, Guarded::SIZE, libc::PROT_READ | libc::PROT_WRITE);
    READS.load(SeqCst) as f64 / pages as f64
}

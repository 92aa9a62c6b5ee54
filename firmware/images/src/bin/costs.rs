//! Checks the manual's promises of time and stack, on a core with no vectors. The emulator runs one
//! instruction a nanosecond, so its timer counts instructions.

#![no_std]
#![no_main]

use core::hint::black_box;
use core::ops::Range;
use fsa::dfa;
use images::Uart;

// Each `max_stack` is exactly the figure in the matcher's rustdoc, which a test of `fsa-codegen` checks.

#[dfa("(?<topic>.{1,128})/(?<key>.{1,128})=(?<value>.{1,128})" => [topic, key, value], max_stack = 5744)]
fn counted(s: &[u8]) -> Option<[Range<usize>; 3]>;

#[dfa("(?<a>[a-z]+)-(?<b>[0-9]*)(?<c>0?)[.](?<d>.*)" => [a, b, c, d], search, engine = nfa, max_stack = 988)]
fn each(s: &str) -> impl Iterator<Item = [Range<usize>; 4]>;

#[dfa("[01]*1[01]{1000}", search, optimize = speed, engine = nfa, max_stack = 1312)]
fn wide(s: &[u8]) -> bool;

#[dfa("(?u)[a-zа-я]{8}", search, optimize = speed)]
fn letters(s: &[u8]) -> Option<Range<usize>>;

/// Declares an iterator and a function for one pattern, and a way to count the matches by each.
macro_rules! both_ways {
    ($name:ident, $($attribute:tt)*) => {
        fn $name(input: &[u8], restarts: bool) -> usize {
            #[dfa($($attribute)*, search)]
            fn all(s: &[u8]) -> impl Iterator<Item = Range<usize>>;
            #[dfa($($attribute)*, search)]
            fn first(s: &[u8]) -> Option<Range<usize>>;
            let rests = core::iter::successors(Some(input), |rest| rest.get(first(rest)?.end..));
            if restarts { rests.count() - 1 } else { all(input).count() }
        }
    };
}

both_ways!(many_states, "(?:A{60})*!|A");
both_ways!(many_threads, "(?:A{60})*!|A", engine = nfa, max_stack = 4000);
both_ways!(one_state, "A*!|A");
both_ways!(one_thread, "A*!|A", engine = nfa);

#[dfa("(?<=^A*)A(?![^;]*;)", search)]
fn far_looks(s: &[u8]) -> impl Iterator<Item = Range<usize>>;

#[dfa("(?<a>a)(?=.*(?<!b.*);)(?<b>.)" => [a, b], search, engine = nfa, max_stack = 1604)]
fn looking(s: &[u8]) -> impl Iterator<Item = [Range<usize>; 2]>;

static RUN: [u8; 2000] = [b'A'; 2000];
static STRAYS: [u8; 2008] = {
    let mut bytes = [0xB0; 2008];
    bytes.split_at_mut(2000).1.copy_from_slice(b"abcdefgh");
    bytes
};

/// In periods of SysTick.
fn time<T>(work: impl FnOnce() -> T) -> u32 {
    let [control, reload, current] =
        [0xE000_E010_usize, 0xE000_E014, 0xE000_E018].map(|address| address as *mut u32);
    // SAFETY: the core has these registers.
    unsafe {
        reload.write_volatile(0xFF_FFFF);
        current.write_volatile(0);
        control.write_volatile(0b101);
        black_box(work());
        0xFF_FFFF - current.read_volatile()
    }
}

/// How far below this frame `work` writes.
#[inline(never)]
fn stack(work: fn()) -> usize {
    const PAINT: u32 = 0xA5C3_3C5A;
    const WORDS: usize = 1800;
    let top: usize;
    // SAFETY: it only reads the stack pointer.
    unsafe {
        #[cfg(target_arch = "arm")]
        core::arch::asm!("mov {}, sp", out(reg) top);
        #[cfg(target_arch = "riscv32")]
        core::arch::asm!("mv {}, sp", out(reg) top);
    }
    let word = |index: usize| (top - 4 * index) as *mut u32;
    // SAFETY: nothing lives below the stack pointer, and the board has this much RAM there.
    unsafe {
        let mut index = 1;
        while index < WORDS {
            word(index).write_volatile(PAINT);
            index += 1;
        }
        black_box(work)();
        while word(index - 1).read_volatile() == PAINT {
            index -= 1;
        }
        4 * index
    }
}

#[images::entry]
fn main() -> ! {
    let (mut uart, mut holds) = (Uart::open(), true);
    let mut at_most = |what: &str, found: usize, most: usize| {
        uart.send(what);
        [found, most].into_iter().for_each(|number| uart.send_number(number as i32));
        uart.send("\n");
        holds &= 0 < found && found <= most;
    };
    at_most("stack", stack(|| _ = black_box(counted(black_box(b"a/b=c")))), 5744);
    at_most("stack", stack(|| _ = black_box(each(black_box("a-10.x\nb-.")).count())), 988);
    at_most("stack", stack(|| _ = black_box(wide(black_box(&[b'1'; 1001])))), 1312);
    let far = || _ = black_box(looking(black_box(b"aaaaaaaaaaaaaaaaaaaaaaaa;")).count());
    at_most("stack", stack(far), 1604);

    for count in [many_states, many_threads] {
        for length in [40, 600] {
            let [iterating, restarting] =
                [false, true].map(|restarts| time(|| count(&RUN[..length], restarts)));
            at_most("against restarting", iterating as usize, 2 * restarting as usize);
        }
    }
    // Eight times the input may take ten times as long.
    let mut linear = |work: &dyn Fn(usize) -> usize| {
        let [short, long] = [250, 2000].map(|length| time(|| work(length)) as usize);
        at_most("linear", long, 10 * short);
    };
    linear(&|length| one_state(&RUN[..length], false));
    linear(&|length| one_thread(&RUN[..length], false));
    linear(&|length| far_looks(&RUN[..length]).count());
    linear(&|length| letters(&STRAYS[2000 - length..]).map_or(0, |span| span.end));
    images::exit(holds)
}

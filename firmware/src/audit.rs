//! What a linked image holds.

use anyhow::Result;
use object::elf::{SHF_ALLOC, SHF_WRITE};
use object::{Object, ObjectSection, ObjectSymbol, SectionFlags};
use std::path::Path;

/// What matchers promise not to bring in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Baggage {
    Panic,
    Allocator,
    Formatting,
    StaticRam,
}

impl Baggage {
    pub const ALL: [Self; 4] = [Self::Panic, Self::Allocator, Self::Formatting, Self::StaticRam];
}

pub struct Contents {
    /// Code and data, in bytes.
    pub flash: u64,
    static_ram: u64,
    /// Names and addresses.
    symbols: Vec<(String, u64)>,
}

impl Contents {
    pub fn of(image: &Path) -> Result<Self> {
        let bytes = std::fs::read(image)?;
        let file = object::File::parse(&*bytes)?;
        let (mut flash, mut static_ram) = (0, 0);
        for section in file.sections() {
            let SectionFlags::Elf { sh_flags } = section.flags() else { continue };
            // These two only mark the memory that is left over.
            if sh_flags & u64::from(SHF_ALLOC) != 0
                && !matches!(section.name()?, ".stack" | ".heap")
            {
                flash += section.data()?.len() as u64;
                static_ram += if sh_flags & u64::from(SHF_WRITE) != 0 { section.size() } else { 0 };
            }
        }
        let symbols = file
            .symbols()
            .filter(|symbol| symbol.size() > 0)
            .map(|symbol| symbol.name().map(|name| (name.to_owned(), symbol.address())));
        Ok(Self { flash, static_ram, symbols: symbols.collect::<Result<_, _>>()? })
    }

    pub fn address_of(&self, name: &str) -> Option<u64> {
        self.symbols.iter().find(|symbol| symbol.0 == name).map(|symbol| symbol.1)
    }

    pub fn baggage(&self) -> Vec<Baggage> {
        // Both manglings write a path's parts after their lengths.
        let has = |part: &str| self.symbols.iter().any(|symbol| symbol.0.contains(part));
        let is_present = |baggage: &Baggage| match baggage {
            Baggage::Panic => has("image_panicked") || has("9panicking"),
            Baggage::Allocator => has("5alloc") || has("__rust_alloc"),
            Baggage::Formatting => has("4core3fmt"),
            Baggage::StaticRam => self.static_ram > 0,
        };
        Baggage::ALL.into_iter().filter(is_present).collect()
    }
}

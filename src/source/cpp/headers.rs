//! What the headers that come with GHC say of this machine.

use std::env::consts::{ARCH, OS};

/// The operating system and the architecture, as GHC names them.
pub fn host() -> (&'static str, &'static str) {
    let os = match OS {
        "macos" => "darwin",
        "windows" => "mingw32",
        other => other,
    };
    (os, if ARCH == "x86" { "i386" } else { ARCH })
}

pub fn find(name: &str) -> Option<String> {
    let macros = match name {
        // Every module is given these macros.
        "ghcversion.h" | "cabal_macros.h" => Vec::new(),
        "ghcplatform.h" => platform(),
        "ghcautoconf.h" => c_types(),
        "ghcconfig.h" => [platform(), c_types()].concat(),
        "MachDeps.h" => [platform(), c_types(), haskell_types()].concat(),
        _ => return None,
    };
    Some(macros.iter().map(|definition| format!("#define {definition}\n")).collect())
}

fn platform() -> Vec<String> {
    let (os, arch) = host();
    let vendor = if os == "darwin" { "apple" } else { "unknown" };
    let mut macros = Vec::new();
    for place in ["HOST", "BUILD"] {
        macros.push(format!("{arch}_{vendor}_{os}_{place} 1"));
        for (part, name) in [("ARCH", arch), ("OS", os), ("VENDOR", vendor)] {
            macros.extend([format!("{name}_{place}_{part} 1"), format!("{place}_{part} \"{name}\"")]);
        }
    }
    macros
}

const WORD: usize = size_of::<usize>();

fn sizes(groups: &[(&str, usize)]) -> Vec<String> {
    let types = groups.iter().flat_map(|(names, size)| names.split(' ').map(move |name| (name, size)));
    types.flat_map(|(name, size)| ["SIZEOF", "ALIGNMENT"].map(|what| format!("{what}_{name} {size}"))).collect()
}

fn c_types() -> Vec<String> {
    let mut macros = sizes(&[
        ("CHAR UNSIGNED_CHAR INT8_T UINT8_T", 1),
        ("SHORT UNSIGNED_SHORT INT16_T UINT16_T", 2),
        ("INT UNSIGNED_INT FLOAT INT32_T UINT32_T", 4),
        ("LONG_LONG UNSIGNED_LONG_LONG DOUBLE INT64_T UINT64_T", 8),
        ("LONG UNSIGNED_LONG VOID_P", WORD),
    ]);
    macros.extend(cfg!(target_endian = "big").then(|| "WORDS_BIGENDIAN 1".into()));
    macros
}

fn haskell_types() -> Vec<String> {
    let mut macros = sizes(&[
        ("INT8 WORD8", 1),
        ("INT16 WORD16", 2),
        ("INT32 WORD32 HSCHAR HSFLOAT", 4),
        ("INT64 WORD64 HSDOUBLE", 8),
        ("HSINT HSWORD HSPTR HSFUNPTR HSSTABLEPTR", WORD),
    ]);
    macros.extend([
        format!("WORD_SIZE_IN_BITS {}", usize::BITS),
        format!("WORD_SIZE_IN_BITS_FLOAT {}.0", usize::BITS),
        format!("TAG_BITS {}", WORD.ilog2()),
        "TAG_MASK ((1 << TAG_BITS) - 1)".into(),
    ]);
    macros
}

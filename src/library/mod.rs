//! The standard library: Haskell with annotations, embedded in the binary.
//!
//! In these modules a signature without a binding is an opaque function, `primitive` gives a name the meaning of a
//! `core::Prim`, `trusted` makes each use of a name an assumption, and an instance without methods is built in.
//! A name that starts with `_` is a helper, which `module M` in the export list of `M` leaves out.

mod export;
mod prune;

pub use export::{exported, is_export};
pub use prune::prune;

pub struct Embedded {
    /// Relative to the library's root.
    pub path: &'static str,
    pub text: &'static str,
}

impl Embedded {
    /// The modules that it imports, read from the start of its text without parsing it.
    pub fn imports(&self) -> impl Iterator<Item = &'static Embedded> {
        let lines = self.text.lines().take_while(|line| !line.starts_with("#else") && !line.contains("::"));
        let named = lines.filter_map(|line| line.strip_prefix("import ")?.split(' ').next());
        named.chain((!self.text.contains("NoImplicitPrelude")).then_some("Prelude")).filter_map(find)
    }
}

macro_rules! embed {
    ($($stem:literal,)*) => {
        &[$(Embedded { path: concat!($stem, ".hs"), text: include_str!(concat!("hs/", $stem, ".hs")) }),*]
    };
}

pub const MODULES: &[Embedded] = embed![
    "Builtin",
    "GHC/List",
    "Builtin/Numbers",
    "Builtin/Foldable",
    "Builtin/Monoid",
    "Prelude",
    "Data/List",
    "Data/Maybe",
    "Data/Either",
    "Data/Tuple",
    "Data/Function",
    "Data/Ord",
    "Data/Bool",
    "Data/Char",
    "Data/Word",
    "Data/Int",
    "Data/Void",
    "Data/Kind",
    "Data/Proxy",
    "Data/Foldable",
    "Data/Traversable",
    "Data/Functor",
    "Data/Functor/Identity",
    "Data/Monoid",
    "Data/Semigroup",
    "Data/IORef",
    "Control/Applicative",
    "Control/Monad",
    "Control/Exception",
    "Text/Printf",
    "Text/Read",
    "System/IO",
    "System/Environment",
    "System/Exit",
    "Debug/Trace",
    "Data/Eq",
    "Data/String",
    "Text/Show",
    "Control/Monad/Fail",
    "GHC/Classes",
    "GHC/Enum",
    "GHC/Err",
    "GHC/Maybe",
    "GHC/Num",
    "GHC/Real",
    "GHC/Types",
    "GHC/Base",
    "LiquidHaskell",
    "Data/Set",
    "Data/Map",
    "Language/Haskell/Liquid/ProofCombinators",
    "Language/Haskell/Liquid/Equational",
    "Language/Haskell/Liquid/Prelude",
    "Language/Haskell/Liquid/Bag",
];

/// Modules, each with the other names under which it may be imported.
const ALIASES: [(&str, &str); 4] = [
    ("Data.List", "GHC.OldList"),
    ("Data.Map", "Data.Map.Internal Data.Map.Lazy Data.Map.Strict"),
    ("Data.Set", "Data.Set.Internal"),
    ("Text.Show", "GHC.Show"),
];

/// The module that an import of `name` means.
pub fn find(name: &str) -> Option<&'static Embedded> {
    let alias = ALIASES.iter().find(|(_, others)| others.split(' ').any(|other| other == name));
    let path = format!("{}.hs", alias.map_or(name, |alias| alias.0).replace('.', "/"));
    MODULES.iter().find(|module| module.path == path)
}

/// The module that every run loads first.
pub fn builtin() -> &'static Embedded {
    &MODULES[0]
}

//! The standard library: Haskell with annotations, embedded in the binary.
//!
//! In these modules a signature without a binding is an opaque function, `primitive` gives a name the meaning of a
//! `core::Prim`, `trusted` makes each use of a name an assumption, and an instance without methods is built in.
//! A `partial` function's precondition is assumed where it is not proved. An `optional` method has a default that is
//! known only by its type, and `MINIMAL` lists those that are defined by each other. A name that starts with `_` is a
//! helper, and the constructor `Model` wraps what stands for an abstract type: `module M` in the export list of `M`
//! leaves out both.

mod export;
mod mentions;
mod prune;

pub use export::{exported, is_export};
pub use prune::prune;

/// Stands for each value whose code is not seen. Its first argument only tells them apart.
pub const UNKNOWN: &str = "_unknown";
/// Stands where inference forgave a mismatch.
pub const COERCION: &str = "_coerce";
/// Stands for a type variable in a refinement.
pub const TYPE_LITERAL: &str = "_literal";
/// The module with the types of QuickCheck's properties and generators.
pub const PROPERTIES: &str = "Builtin.Property";

pub struct Embedded {
    /// Relative to the library's root.
    pub path: &'static str,
    pub text: &'static str,
}

impl Embedded {
    /// The modules that it imports, read from the start of its text without parsing it.
    pub fn imports(&self) -> impl Iterator<Item = &'static Embedded> {
        let lines = self.text.lines().take_while(|line| !line.starts_with("#else") && !line.contains("::"));
        let named = lines.filter_map(|line| line.strip_prefix("import ")?.split(' ').find(|word| *word != "qualified"));
        named.chain((!self.text.contains("NoImplicitPrelude")).then_some("Prelude")).filter_map(find)
    }
}

/// `Builtin` comes first. `embed.rs` writes the table.
pub const MODULES: &[Embedded] = &include!(concat!(env!("OUT_DIR"), "/library.rs"));

/// Modules, each with the other names under which it may be imported.
const ALIASES: [(&str, &str); 11] = [
    ("Control.Monad.State.Lazy", "Control.Monad.State"),
    ("Control.Monad.Trans.State.Lazy", "Control.Monad.Trans.State"),
    ("Control.Monad.Trans.Writer.Lazy", "Control.Monad.Trans.Writer"),
    ("Control.Monad.Writer.Lazy", "Control.Monad.Writer"),
    ("Data.IntMap", "Data.IntMap.Lazy Data.IntMap.Strict"),
    ("Data.List", "GHC.OldList"),
    ("Data.Map", "Data.Map.Internal Data.Map.Lazy Data.Map.Strict"),
    ("Data.Set", "Data.Set.Internal"),
    ("Foreign.Ptr", "GHC.Ptr"),
    ("Numeric.Natural", "GHC.Natural"),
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

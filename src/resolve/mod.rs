//! Names into unique ids: modules, imports, exports, fixities, and what each annotation is about.

mod binders;
mod declare;
mod dump;
mod error;
mod fixity;
mod free;
mod imports;
mod logic;
mod mentions;
mod names;
mod notes;
mod spelling;
mod unknown;

pub use binders::{Binder, Source, binders, components};
pub use declare::logic_of;
pub use error::{Error, Problem};
pub use fixity::{Node, Tree, associate, associate_guessing};
pub use free::Free;
pub use logic::{LogicName, LogicType};
pub use mentions::Mentions;
pub use names::*;
pub use notes::{Note, NoteKind};
pub use spelling::Spelling;
pub use unknown::UnknownName;

use crate::core::ModuleId;
use crate::syntax::Loaded;

/// The names of every module, in the loader's order.
pub fn resolve(loaded: &Loaded) -> Vec<Names<'_>> {
    let mut modules = Vec::with_capacity(loaded.modules.len());
    for (index, source) in loaded.modules.iter().enumerate() {
        let mut names = Names::new(ModuleId(index as u32), source);
        names.import(&modules);
        names.declare(&modules);
        names.export(&modules);
        modules.push(names);
    }
    modules
}

//! The reverse of a look-up: how a module can write a name.

use super::{Meaning, Scope, Value};
use crate::core::GlobalId;
use crate::source::Name;
use crate::syntax::ast::{Entity, Ident, Import};

pub struct Spelling {
    pub qualifier: Option<Name>,
    /// Whether the qualifier is a module that has yet to be imported.
    pub needs_import: bool,
}

impl Scope<'_, '_> {
    /// If a function is from the library's module `from`, the one of its name in the module `to`.
    pub fn namesake(self, id: GlobalId, from: &str, to: &str) -> Option<GlobalId> {
        let home = Some(self.module(id.0)).filter(|home| home.source.library && home.source.name == from)?;
        let name = &home.globals.get(id.1 as usize)?.name.name;
        let other = self.reachable().find(|other| other.source.library && other.source.name == to)?;
        if let Some(&Value::Global(id)) = other.declared.values.get(name) { Some(id) } else { None }
    }

    /// None if no module exports it.
    pub fn spell<T: Meaning>(self, name: &Name, meaning: T) -> Option<Spelling> {
        let imports = &self.here.source.ast.imports;
        let is_it = |qualifier: &Option<Name>| {
            let ident = Ident { qualifier: qualifier.clone(), name: name.clone(), span: Default::default() };
            self.find(&ident).is_ok_and(|found| found == Some(meaning))
        };
        if let Some(qualifier) = [None].into_iter().chain(imports.iter().map(qualifier_of)).find(is_it) {
            return Some(Spelling { qualifier, needs_import: false });
        }
        let modules = self.here.closure.iter().rev().map(|&id| self.module(id));
        let mut public = modules.filter(|names| !(names.source.library && names.source.name.starts_with("Builtin")));
        let home = public.find(|names| T::table(&names.exports).get(name) == Some(&meaning))?;
        Some(Spelling { qualifier: Some(home.source.name.clone()), needs_import: true })
    }

    /// A value that this module of the library exports. It may not have been loaded, if nothing has mentioned it.
    pub fn spell_standard(self, module: &str, name: &Name) -> Spelling {
        let loaded = self.reachable().filter(|names| names.source.name == module);
        if let Some(spelling) =
            loaded.filter_map(|names| names.exports.values.get(name)).find_map(|&it| self.spell(name, it))
        {
            return spelling;
        }
        let is_listed = |entity: &Entity| matches!(entity, Entity::Value(value) if value.name == *name);
        let supplies = |import: &&Import| {
            import.module == module
                && import.names.as_ref().is_none_or(|listed| listed.iter().any(is_listed) != import.hiding)
        };
        let is_free = matches!(self.find::<Value>(&Ident::new(name.clone(), Default::default())), Ok(None));
        match self.here.source.ast.imports.iter().filter(supplies).min_by_key(|import| import.qualified) {
            Some(import) if is_free && !import.qualified => Spelling { qualifier: None, needs_import: false },
            Some(import) => Spelling { qualifier: qualifier_of(import), needs_import: false },
            None => Spelling { qualifier: Some(module.into()), needs_import: true },
        }
    }
}

fn qualifier_of(import: &Import) -> Option<Name> {
    Some(import.alias.as_ref().unwrap_or(&import.module).clone())
}

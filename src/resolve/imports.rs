//! Import and export lists.

use super::names::Imported;
use super::unknown::{Home, Unseen};
use super::{BUILTIN, Error, Meaning, Names, Namespace, Problem, Scope, TypeName, Value};
use crate::core::ModuleId;
use crate::source::Name;
use crate::syntax::ast::{Entity, Ident, Import};
use std::sync::Arc;

impl Namespace {
    /// What a module that we cannot see exports.
    pub(super) fn anything_of(home: Home) -> Namespace {
        let unseen = Unseen::anything_of(home);
        Namespace { unseen_values: unseen.clone(), unseen_types: unseen, ..Namespace::default() }
    }

    fn extend(&mut self, other: &Namespace) {
        self.values.extend(other.values.iter().map(|(name, value)| (name.clone(), *value)));
        self.types.extend(other.types.iter().map(|(name, ty)| (name.clone(), *ty)));
        self.bundled.extend(other.bundled.clone());
        self.unseen_values.extend(&other.unseen_values);
        self.unseen_types.extend(&other.unseen_types);
    }

    /// Copies a name, known or not. False if `from` cannot have it.
    fn copy<T: Meaning>(&mut self, from: &Namespace, name: &Name) -> bool {
        let (table, unseen) = T::parts(self);
        match (T::table(from).get(name), T::unseen(from).homes_of(name)) {
            (Some(meaning), _) => drop(table.insert(name.clone(), *meaning)),
            (None, []) => return false,
            (None, homes) => drop(unseen.listed.insert(name.clone(), homes.to_vec())),
        }
        true
    }

    /// Copies what an entry of an import list names, and gives the first name in it that `from` lacks.
    fn select<'e>(&mut self, from: &Namespace, entity: &'e Entity, modules: &[Names]) -> Option<&'e Ident> {
        let (name, all, members) = match entity {
            Entity::Value(ident) if ident.name.starts_with(|c: char| !c.is_alphabetic() && c != '_') => {
                // An operator may be a type's, without the keyword `type`.
                let is_type = from.types.contains_key(&ident.name) && self.copy::<TypeName>(from, &ident.name);
                return (!self.copy::<Value>(from, &ident.name) && !is_type).then_some(ident);
            }
            Entity::Value(ident) => return (!self.copy::<Value>(from, &ident.name)).then_some(ident),
            Entity::Module(_) => return None,
            Entity::Type { name, all, members } => (name, *all, members),
        };
        if !self.copy::<TypeName>(from, &name.name) {
            return Some(name);
        }
        let home = from.types.get(&name.name).map(|ty| &modules[ty.module().0 as usize]);
        if all {
            let declared = home.and_then(|home| home.members.get(&name.name));
            for member in declared.into_iter().chain(from.bundled.get(&name.name)).flatten() {
                self.values.extend(from.values.get(member).map(|value| (member.clone(), *value)));
            }
            for member in home.and_then(|home| home.associated.get(&name.name)).into_iter().flatten() {
                self.types.extend(from.types.get(member).map(|ty| (member.clone(), *ty)));
            }
            self.bundled.extend(from.bundled.get(&name.name).map(|all| (name.name.clone(), all.clone())));
            if home.is_none_or(|home| home.source.library) {
                let homes = from.unseen_types.homes_of(&name.name);
                self.unseen_values.leave_open(homes);
                self.unseen_types.leave_open(if home.is_none() { homes } else { &[] });
            }
        }
        // A member with a capital is a constructor, or an associated type.
        let mut copy_member = |member: &Ident| {
            let is_type = member.is_constructor() && home.is_none_or(|it| it.associated.contains_key(&name.name));
            (is_type && self.copy::<TypeName>(from, &member.name)) | self.copy::<Value>(from, &member.name)
        };
        members.iter().filter(|member| !copy_member(member)).collect::<Vec<_>>().first().copied()
    }
}

impl<'a> Names<'a> {
    pub(super) fn import(&mut self, modules: &[Names<'a>]) {
        for (decl, index) in self.source.ast.imports.iter().zip(&self.source.imports) {
            let from = index.and_then(|index| modules.get(index));
            self.closure.extend(from.into_iter().flat_map(|from| [from.id].into_iter().chain(from.closure.clone())));
            let exports = match from {
                None => Arc::new(Namespace::anything_of(Home::Module(decl.module.clone()))),
                // Our Prelude has all of base's names, unless a list asks for another.
                Some(from) if from.source.library && from.source.name == "Prelude" && !lists_names(decl) => {
                    from.exports.clone()
                }
                Some(from) if from.source.library && !self.source.library => {
                    let mut exports = Namespace::anything_of(Home::Library(decl.module.clone()));
                    exports.extend(&from.exports);
                    Arc::new(exports)
                }
                Some(from) => from.exports.clone(),
            };
            let module = from.map(|from| from.id);
            let names = match &decl.names {
                None => exports,
                Some(entities) if decl.hiding => Arc::new(without(&exports, entities, modules)),
                Some(entities) => Arc::new(self.only(decl, module, &exports, entities, modules)),
            };
            self.imports.push(Imported { decl, module, names });
        }
        self.closure.extend((self.id != BUILTIN).then_some(BUILTIN));
        self.closure.sort_unstable_by(|a, b| b.cmp(a));
        self.closure.dedup();
    }

    fn only(
        &mut self,
        decl: &Import,
        from: Option<ModuleId>,
        exports: &Namespace,
        entities: &[Entity],
        modules: &[Names],
    ) -> Namespace {
        let mut names = Namespace::default();
        for entity in entities {
            if let (Some(missing), Some(from)) = (names.select(exports, entity, modules), from)
                && !self.source.library
            {
                self.errors.push(Problem::NotExported(decl.module.clone(), missing.name.clone()).at(missing.span));
                // Its uses are not reported again.
                names.values.insert(missing.name.clone(), Value::Broken(from));
                names.types.entry(missing.name.clone()).or_insert(TypeName::Broken(from));
            }
        }
        names
    }

    pub(super) fn export(&mut self, modules: &[Names<'a>]) {
        let Some(entities) = &self.source.ast.exports else {
            self.exports = Arc::new(self.declared.clone());
            return;
        };
        let (scope, mut exports) = (Scope { here: self, modules }, Namespace::default());
        let errors: Vec<_> = entities.iter().filter_map(|entity| scope.export(entity, &mut exports).err()).collect();
        if !self.source.library {
            self.errors.extend(errors);
        }
        self.exports = Arc::new(exports);
    }
}

fn lists_names(import: &Import) -> bool {
    import.names.is_some() && !import.hiding
}

fn without(exports: &Namespace, entities: &[Entity], modules: &[Names]) -> Namespace {
    let (mut names, mut hidden) = (exports.clone(), Namespace::default());
    for entity in entities {
        hidden.select(exports, entity, modules);
        if let Entity::Type { name, all: false, members } = entity
            && members.is_empty()
        {
            names.values.remove(&name.name);
        }
    }
    names.values.retain(|name, _| !hidden.values.contains_key(name));
    names.types.retain(|name, _| !hidden.types.contains_key(name));
    names
}

impl Scope<'_, '_> {
    /// Exports a name, and gives its meaning if that is known.
    fn export_name<T: Meaning>(self, ident: &Ident, exports: &mut Namespace) -> Result<Option<T>, Error> {
        let (found, (table, unseen)) = (self.find::<T>(ident)?, T::parts(exports));
        match found {
            Some(meaning) => drop(table.insert(ident.name.clone(), meaning)),
            None => {
                let unknown = self.unknown::<T>(ident).ok_or_else(|| self.missing::<T>(ident))?;
                unseen.listed.insert(ident.name.clone(), unknown.homes);
            }
        }
        Ok(found)
    }

    /// Exports a member of a type or a class, if it is in scope under some name.
    fn export_member<T: Meaning>(self, home: &Names, member: &Name, exports: &mut Namespace) -> bool {
        let Some(meaning) = T::table(&home.declared).get(member) else { return false };
        let imported = |import: &Imported| T::table(&import.names).get(member) == Some(meaning);
        if home.id == self.here.id || self.here.imports.iter().any(imported) {
            T::parts(exports).0.insert(member.clone(), *meaning);
        }
        true
    }

    fn export_type(self, name: &Ident, all: bool, members: &[Ident], exports: &mut Namespace) -> Result<(), Error> {
        let Some(ty) = self.export_name::<TypeName>(name, exports)? else {
            let homes = exports.unseen_types.homes_of(&name.name).to_vec();
            exports.unseen_values.leave_open(if all { &homes } else { &[] });
            for member in members {
                // A constructor that is imported only under a qualifier is exported without it.
                if self.export_name::<Value>(member, exports).is_err() {
                    exports.unseen_values.listed.insert(member.name.clone(), homes.clone());
                }
            }
            return Ok(());
        };
        let home = self.module(ty.module());
        let declared = home.members.get(&name.name).map_or(&[][..], Vec::as_slice);
        let associated = home.associated.get(&name.name).map_or(&[][..], Vec::as_slice);
        let is_named = |member: &&Name| all || members.iter().any(|it| it.name == **member);
        declared.iter().filter(is_named).for_each(|member| _ = self.export_member::<Value>(home, member, exports));
        associated.iter().filter(is_named).for_each(|it| _ = self.export_member::<TypeName>(home, it, exports));
        for import in self.here.imports.iter().filter(|_| all) {
            for member in import.names.bundled.get(&name.name).into_iter().flatten() {
                exports.values.extend(import.names.values.get(member).map(|value| (member.clone(), *value)));
                exports.bundled.entry(name.name.clone()).or_default().push(member.clone());
            }
        }
        // Any other member is a pattern synonym that goes with the type, or one that the library's model lacks.
        for member in members.iter().filter(|it| !declared.contains(&it.name) && !associated.contains(&it.name)) {
            if self.export_name::<Value>(member, exports).is_ok() {
                exports.bundled.entry(name.name.clone()).or_default().push(member.name.clone());
            }
        }
        Ok(())
    }

    fn export(self, entity: &Entity, exports: &mut Namespace) -> Result<(), Error> {
        match entity {
            Entity::Value(ident) if matches!(self.find::<Value>(ident), Ok(None)) && self.type_name(ident).is_ok() => {
                self.export_name::<TypeName>(ident, exports).map(drop)
            }
            Entity::Value(ident) => match self.value(ident) {
                Ok(value) => Ok(_ = exports.values.insert(ident.name.clone(), value)),
                Err(_) => self.export_name::<Value>(ident, exports).map(drop),
            },
            Entity::Type { name, all, members } => self.export_type(name, *all, members, exports),
            Entity::Module(ident) => {
                let name = ident.to_string();
                for Imported { decl, names, .. } in &self.here.imports {
                    if !decl.qualified && *decl.alias.as_ref().unwrap_or(&decl.module) == name {
                        exports.extend(names);
                    }
                }
                if self.here.source.name == name {
                    exports.extend(&self.here.declared);
                    exports
                        .values
                        .retain(|name, _| !(self.here.source.library && (name.starts_with('_') || name == "Model")));
                }
                Ok(())
            }
        }
    }
}

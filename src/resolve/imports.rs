//! Import and export lists.

use super::names::Imported;
use super::{BUILTIN, Error, Meaning, Names, Namespace, Problem, Scope, TypeName, Value};
use crate::core::ModuleId;
use crate::source::Name;
use crate::syntax::ast::{Entity, Ident, Import};
use std::sync::Arc;

impl Namespace {
    fn extend(&mut self, other: &Namespace) {
        self.values.extend(other.values.iter().map(|(name, value)| (name.clone(), *value)));
        self.types.extend(other.types.iter().map(|(name, ty)| (name.clone(), *ty)));
    }

    /// Copies what an entry of an import list names, and gives the first name in it that `from` lacks.
    fn select<'e>(&mut self, from: &Namespace, entity: &'e Entity, modules: &[Names]) -> Option<&'e Ident> {
        let mut value = |name: &Name| from.values.get(name).map(|value| self.values.insert(name.clone(), *value));
        match entity {
            Entity::Value(ident) => value(&ident.name).is_none().then_some(ident),
            Entity::Type { name, all, members } => {
                let Some(&ty) = from.types.get(&name.name) else { return Some(name) };
                let declared = modules[ty.module().0 as usize].members.get(&name.name).filter(|_| *all);
                for member in declared.into_iter().flatten() {
                    value(member);
                }
                let missing: Vec<_> = members.iter().filter(|member| value(&member.name).is_none()).collect();
                self.types.insert(name.name.clone(), ty);
                missing.first().copied()
            }
            Entity::Module(_) => None,
        }
    }
}

impl<'a> Names<'a> {
    pub(super) fn import(&mut self, modules: &[Names<'a>]) {
        for (decl, index) in self.source.ast.imports.iter().zip(&self.source.imports) {
            let Some(from) = index.and_then(|index| modules.get(index)) else {
                self.unknown.push((decl, decl.names.as_ref().map(|names| names.iter().collect())));
                continue;
            };
            self.closure.push(from.id);
            self.closure.extend(&from.closure);
            let names = match &decl.names {
                None => from.exports.clone(),
                Some(entities) if decl.hiding => Arc::new(without(&from.exports, entities, modules)),
                Some(entities) => Arc::new(self.only(decl, from, entities, modules)),
            };
            self.imports.push(Imported { decl, module: from.id, names });
        }
        self.closure.extend((self.id != BUILTIN).then_some(BUILTIN));
        self.closure.sort_unstable_by(|a, b| b.cmp(a));
        self.closure.dedup();
    }

    fn only(&mut self, decl: &'a Import, from: &Names, entities: &'a [Entity], modules: &[Names]) -> Namespace {
        let mut names = Namespace::default();
        for entity in entities {
            let Some(missing) = names.select(&from.exports, entity, modules) else { continue };
            if from.source.library || !from.unknown.is_empty() {
                self.unknown.push((decl, Some(vec![entity])));
            } else {
                self.errors.push(Problem::NotExported(decl.module.clone(), missing.name.clone()).at(missing.span));
                self.broken_import(&mut names, missing, from.id);
            }
        }
        names
    }

    /// Keeps the uses of a name whose import failed from being reported again.
    fn broken_import(&self, names: &mut Namespace, missing: &Ident, from: ModuleId) {
        names.values.insert(missing.name.clone(), Value::Broken(from));
        names.types.entry(missing.name.clone()).or_insert(TypeName::Broken(from));
    }

    pub(super) fn export(&mut self, modules: &[Names<'a>]) {
        let Some(entities) = &self.source.ast.exports else {
            self.exports = Arc::new(self.own.clone());
            return;
        };
        let (scope, mut exports) = (Scope { here: self, modules }, Namespace::default());
        let errors: Vec<_> = entities.iter().filter_map(|entity| scope.export(entity, &mut exports).err()).collect();
        if !self.source.library {
            self.errors.extend(errors.into_iter().filter(|error| !matches!(error.problem, Problem::Unknown(..))));
        }
        self.exports = Arc::new(exports);
    }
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
    fn export(self, entity: &Entity, exports: &mut Namespace) -> Result<(), Error> {
        match entity {
            Entity::Value(ident) => {
                exports.values.insert(ident.name.clone(), self.value(ident)?);
            }
            Entity::Type { name, all, members } => {
                let ty = self.type_name(name)?;
                exports.types.insert(name.name.clone(), ty);
                let home = self.module(ty.module());
                let declared = home.members.get(&name.name).filter(|_| *all).into_iter().flatten();
                for member in declared.chain(members.iter().map(|member| &member.name)) {
                    let Some(value) = home.own.values.get(member) else { continue };
                    let imported = |import: &Imported| import.names.values.get(member) == Some(value);
                    if home.id == self.here.id || self.here.imports.iter().any(imported) {
                        exports.values.insert(member.clone(), *value);
                    }
                }
            }
            Entity::Module(ident) => {
                let name = ident.to_string();
                for Imported { decl, names, .. } in &self.here.imports {
                    if !decl.qualified && *decl.alias.as_ref().unwrap_or(&decl.module) == name {
                        exports.extend(names);
                    }
                }
                if self.here.source.name == name {
                    exports.extend(&self.here.own);
                    exports.values.retain(|name, _| !(self.here.source.library && name.starts_with('_')));
                }
            }
        }
        Ok(())
    }
}

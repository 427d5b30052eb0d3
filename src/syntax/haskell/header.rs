//! Module headers and imports.

use super::query::IMPORTS;
use super::{Item, Reader, named};
use crate::source::Name;
use crate::syntax::ast::{Entity, Ident, Import};
use crate::syntax::error::Result;
use tree_sitter::Node;

impl Reader<'_> {
    pub(super) fn header(&self, node: Node) -> Result<Item> {
        Ok(Item::Header(self.module_of(node)?, self.entities(node)?))
    }

    pub(super) fn import(&self, node: Node) -> Result<Import> {
        Ok(Import {
            module: self.module_of(node)?.name,
            qualified: IMPORTS.capture(node, "qualified").is_some(),
            alias: IMPORTS.capture(node, "alias").map(|alias| self.module_name(alias).name),
            hiding: IMPORTS.capture(node, "hiding").is_some(),
            names: self.entities(node)?,
            package: IMPORTS.capture(node, "package").map(|name| self.text(name).trim().trim_matches('"').into()),
            source: false,
            span: self.span(node),
        })
    }

    fn module_of(&self, node: Node) -> Result<Ident> {
        IMPORTS.capture(node, "module").map(|name| self.module_name(name)).ok_or_else(|| self.unsupported(node))
    }

    fn module_name(&self, node: Node) -> Ident {
        Ident::new(Name::from(self.text(node).trim()), self.span(node))
    }

    fn entities(&self, node: Node) -> Result<Option<Vec<Entity>>> {
        IMPORTS.capture(node, "names").map(|list| self.each(named(list), Self::entity)).transpose()
    }

    fn entity(&self, node: Node) -> Result<Entity> {
        if node.kind() == "module_export" {
            return Ok(Entity::Module(self.module_name(self.field(node, "module")?)));
        }
        let name = ["variable", "type", "operator"].into_iter().find_map(|field| node.child_by_field_name(field));
        let name = self.ident(name.ok_or_else(|| self.unsupported(node))?);
        let namespace = node.child_by_field_name("namespace").map(|keyword| self.text(keyword));
        let children = node.child_by_field_name("children");
        if namespace == Some("pattern") || !name.is_constructor() && namespace.is_none() && children.is_none() {
            return Ok(Entity::Value(name));
        }
        let children = children.map(named).unwrap_or_default();
        let members = children.iter().filter(|child| !matches!(child.kind(), "all_names" | "associated_type"));
        let members = members.map(|child| self.ident(*child)).collect();
        Ok(Entity::Type { name, all: children.iter().any(|child| child.kind() == "all_names"), members })
    }
}

//! tree-sitter's concrete trees into our abstract ones.

mod data;
mod decl;
mod expr;
mod family;
mod header;
mod pat;
mod pattern_synonym;
pub(super) mod query;
mod tree;
mod ty;

use super::ast::{Decl, Entity, Ident, Import, Link};
use super::error::{MAX_DEPTH, MAX_LENGTH, Problem, Result, SyntaxError};
use super::lex::{self, Token};
use super::repair::Repaired;
use crate::core::Lit;
use crate::source::{Span, Text};
use std::cell::Cell;
use tree_sitter::Node;

pub use decl::group_clauses;
pub use pattern_synonym::sign_pattern_synonyms;
pub use tree::parser;

pub enum Item {
    Header(Ident, Option<Vec<Entity>>),
    Import(Import),
    ForeignExport(Ident),
    Decl(Box<Decl>),
}

/// Parses one piece of the outline.
pub fn parse(parser: &mut tree_sitter::Parser, source: &Repaired, tokens: &[Token]) -> Result<Vec<Item>> {
    let (tree, base) = tree::parse(parser, source, tokens)?;
    let reader = Reader { code: &source.code, base, depth: Cell::new(0), has_splices: source.has_splices };
    let mut items = Vec::new();
    for part in named(tree.root_node()) {
        if part.kind() == "header" {
            items.push(reader.header(part)?);
            continue;
        }
        for node in named(part) {
            match node.kind() {
                "import" => items.push(Item::Import(reader.import(node)?)),
                "foreign_export" => {
                    let name = reader.field(reader.field(node, "signature")?, "name")?;
                    items.push(Item::ForeignExport(reader.ident(name)));
                }
                _ => items.extend(reader.decl(node)?.into_iter().map(Box::new).map(Item::Decl)),
            }
        }
    }
    Ok(items)
}

struct Reader<'a> {
    code: &'a Text,
    /// Where the tree starts in `code`.
    base: usize,
    depth: Cell<usize>,
    has_splices: bool,
}

fn named(node: Node) -> Vec<Node> {
    node.named_children(&mut node.walk()).filter(|child| !child.is_extra()).collect()
}

/// The children in a field that repeats.
fn fields<'t>(node: Node<'t>, name: &str) -> Vec<Node<'t>> {
    node.children_by_field_name(name, &mut node.walk()).filter(Node::is_named).collect()
}

/// The head and the arguments of nested `apply` nodes.
fn spine<'t>(mut node: Node<'t>, head: &str) -> (Node<'t>, Vec<Node<'t>>) {
    let mut args = Vec::new();
    while node.kind() == "apply"
        && let Some(function) = node.child_by_field_name(head)
    {
        args.extend(node.child_by_field_name("argument"));
        node = function;
    }
    args.reverse();
    (node, args)
}

impl Reader<'_> {
    fn text(&self, node: Node) -> &str {
        self.code.text.get(self.base + node.start_byte()..self.base + node.end_byte()).unwrap_or_default()
    }

    /// A node that ends a layout block takes in the white space after it, which the span leaves out.
    fn span(&self, node: Node) -> Span {
        let (text, start) = (self.text(node), self.base + node.start_byte());
        let end = start + text.trim_end().len();
        self.code.span(end - text.trim().len()..end)
    }

    fn field<'t>(&self, node: Node<'t>, name: &str) -> Result<Node<'t>> {
        node.child_by_field_name(name).ok_or_else(|| self.unsupported(node))
    }

    /// The first named child.
    fn inner<'t>(&self, node: Node<'t>) -> Result<Node<'t>> {
        node.named_child(0).ok_or_else(|| self.unsupported(node))
    }

    fn unsupported(&self, node: Node) -> SyntaxError {
        Problem::Unsupported(query::UNSUPPORTED.property(node).unwrap_or("this syntax")).at(self.span(node))
    }

    /// Any name: plain, qualified, in parentheses or backticks, or built-in syntax.
    fn ident(&self, node: Node) -> Ident {
        let (text, span) = (self.text(node).trim(), self.span(node));
        if matches!(node.kind(), "unit" | "prefix_tuple" | "prefix_list" | "list") {
            return Ident::new(text.replace(char::is_whitespace, ""), span);
        }
        // The tick of a promoted operator stays, as a type may have the same name.
        if node.kind() == "promoted" {
            let operator = node.named_child(0).map_or_else(|| Ident::new(text, span), |inner| self.ident(inner));
            return Ident { name: format!("'{}", operator.name).into(), ..operator };
        }
        match text.trim_matches(['(', ')', '`']).trim() {
            "→" => Ident::new("->", span),
            name => lex::ident(name, span),
        }
    }

    /// The minus sign that the repair made part of a literal, and the place of the number after it.
    fn sign(&self, node: Node) -> Option<(Span, Span)> {
        let number = self.text(node).trim().strip_prefix('-').filter(|_| node.kind() == "literal")?.trim_start();
        let (whole, end) = (self.span(node), self.base + node.end_byte());
        Some((Span { end: whole.start + 1, ..whole }, self.code.span(end - number.len()..end)))
    }

    /// Without its sign.
    fn literal(&self, node: Node) -> Result<Lit> {
        let value = super::literal::literal(self.text(node).trim().trim_start_matches(['-', ' ']));
        value.ok_or_else(|| Problem::Invalid("this literal is malformed or out of range").at(self.span(node)))
    }

    /// Whether it is a literal whose value we do not model: an unboxed one, or text with half a surrogate pair.
    fn is_opaque_literal(&self, node: Node) -> bool {
        let text = self.text(node).trim();
        node.kind() == "literal" && (text.ends_with('#') || super::literal::has_surrogate(text))
    }

    /// Runs `read` one level deeper.
    fn nested<T>(&self, node: Node, read: impl FnOnce() -> Result<T>) -> Result<T> {
        if self.depth.get() >= MAX_DEPTH {
            return Err(Problem::TooDeep.at(self.span(node)));
        }
        self.depth.update(|depth| depth + 1);
        let result = read();
        self.depth.update(|depth| depth - 1);
        result
    }

    fn each<T>(&self, nodes: Vec<Node>, read: impl Fn(&Self, Node) -> Result<T>) -> Result<Vec<T>> {
        match nodes.get(MAX_LENGTH) {
            Some(extra) => Err(Problem::TooLong.at(self.span(*extra))),
            None => nodes.into_iter().map(|node| read(self, node)).collect(),
        }
    }

    /// Flattens operators, which the grammar nests without regard to fixity. `minus` says whether a negation is a link.
    fn chain<T>(&self, root: Node, minus: bool, read: impl Fn(&Self, Node) -> Result<T>) -> Result<Vec<Link<T>>> {
        let (mut links, mut pending) = (Vec::new(), vec![Link::Operand(root)]);
        while let Some(link) = pending.pop() {
            match link {
                _ if links.len().max(pending.len()) > 2 * MAX_LENGTH => {
                    return Err(Problem::TooLong.at(self.span(root)));
                }
                Link::Operand(node) if node.kind() == "infix" => {
                    let operator = fields(node, "operator").pop().ok_or_else(|| self.unsupported(node))?;
                    pending.push(Link::Operand(self.field(node, "right_operand")?));
                    pending.push(Link::Operator(self.ident(operator)));
                    pending.push(Link::Operand(self.field(node, "left_operand")?));
                }
                Link::Operand(node) if minus && node.kind() == "negation" => {
                    links.push(Link::Minus(self.span(self.field(node, "minus")?)));
                    pending.push(Link::Operand(self.field(node, "expression")?));
                }
                Link::Operand(node) => {
                    links.extend(self.sign(node).filter(|_| minus).map(|(sign, _)| Link::Minus(sign)));
                    links.push(Link::Operand(read(self, node)?));
                }
                Link::Operator(operator) => links.push(Link::Operator(operator)),
                Link::Minus(span) => links.push(Link::Minus(span)),
            }
        }
        Ok(links)
    }
}

/// Whether such a node is in the tree.
fn holds(node: Node, is_sought: &impl Fn(Node) -> bool) -> bool {
    let mut pending = vec![node];
    while let Some(node) = pending.pop() {
        if is_sought(node) {
            return true;
        }
        pending.extend(named(node));
    }
    false
}

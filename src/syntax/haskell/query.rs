//! The patterns of `queries/`, matched one node at a time.
//!
//! tree-sitter's own engine analyses the whole parse table before it runs any query, which for this grammar takes
//! longer than verifying a module. So the files keep to three forms, one a line, that need no analysis:
//! `(kind field: (_) @capture)`, `(kind "keyword" @capture)` and `((kind) @capture (#set! key "text"))`.

use tree_sitter::Node;

#[derive(Clone, Copy)]
pub struct Query(pub &'static str);

pub const IMPORTS: Query = Query(include_str!("../../../queries/imports.scm"));
pub const UNSUPPORTED: Query = Query(include_str!("../../../queries/unsupported.scm"));

impl Query {
    /// What follows the kind in each pattern for this node.
    fn patterns(self, node: Node) -> impl Iterator<Item = &'static str> {
        let patterns = self.0.lines().filter(|line| line.starts_with('('));
        patterns
            .filter_map(move |line| line.trim_start_matches('(').strip_prefix(node.kind())?.strip_prefix([' ', ')']))
    }

    /// The child of `node` that a pattern captures under this name.
    pub fn capture<'t>(self, node: Node<'t>, name: &str) -> Option<Node<'t>> {
        self.patterns(node).find_map(|pattern| {
            let (child, _) = pattern.strip_suffix(')')?.split_once(" @").filter(|(_, capture)| *capture == name)?;
            match child.strip_suffix(": (_)") {
                Some(field) => node.child_by_field_name(field),
                None => node.children(&mut node.walk()).find(|keyword| keyword.kind() == child.trim_matches('"')),
            }
        })
    }

    /// The text that the pattern for `node` sets.
    pub fn property(self, node: Node) -> Option<&'static str> {
        self.patterns(node).find_map(|pattern| pattern.split('"').nth(1))
    }
}

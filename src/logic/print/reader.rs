//! The operations of the logic that have no name in Haskell, written as Haskell for a message.

use super::{APPLICATION, ATOM, LOOSE, Op, Printer, SortHead, Term, Text, application};
use crate::collection::CollectionOp::*;
use crate::logic::{DatatypeId, FnId};
use num_traits::One;
use rustc_hash::{FxHashMap, FxHashSet};

/// What a message needs to know of the program.
#[derive(Default)]
pub struct Vocabulary {
    /// The names of fields, by constructor and position.
    pub fields: FxHashMap<(String, u32), String>,
    /// The library's functions that no user can name.
    pub helpers: FxHashSet<FnId>,
    /// The library's abstract types, which wrap a list or a set.
    pub wrappers: FxHashSet<DatatypeId>,
}

impl Printer<'_> {
    pub(super) fn in_haskell(&mut self, term: &Term, words: &Vocabulary) -> Option<Text> {
        let is_wrapper = |value: &Term| value.datatype().is_some_and(|id| words.wrappers.contains(&id));
        Some(match (term.op(), term.args()) {
            (Op::Call(id, _), args) if words.helpers.contains(id) => self.helper(&self.theory.function(*id).name, args),
            (Op::Construct(_), [set]) if is_wrapper(term) && *set.sort().head() == SortHead::Set => self.text(set),
            (Op::Construct(_), [_]) if is_wrapper(term) => self.call("fromList", term.args()),
            (Op::Select(..), [whole]) if is_wrapper(whole) && *term.sort().head() == SortHead::Set => self.text(whole),
            (Op::Select(..), [whole]) if is_wrapper(whole) => self.call("toList", term.args()),
            (Op::Is(variant), [whole]) => {
                let name = self.variant(whole, *variant);
                match self.theory.fields(whole.sort(), *variant)?.len() {
                    _ if matches!(name, "[]" | ":" | "Just" | "Nothing" | "Left" | "Right") => return None,
                    0 => Text(format!("{} == {name}", self.at(whole, 5)), 4),
                    _ => {
                        let pattern = super::prefix_name(name);
                        Text(
                            format!("case {} of {{ {pattern}{{}} -> True; _ -> False }}", self.at(whole, LOOSE)),
                            LOOSE,
                        )
                    }
                }
            }
            (Op::Select(variant, field), [whole]) => {
                let name = Some(self.variant(whole, *variant)).filter(|name| !matches!(*name, ":" | "(,)"))?;
                if let Some(label) = words.fields.get(&(name.into(), *field)) {
                    return Some(self.call(label, term.args()));
                }
                let count = self.theory.fields(whole.sort(), *variant)?.len() as u32;
                let fields = (0..count).map(|index| if index == *field { "it".to_owned() } else { "_".into() });
                Text(
                    format!("case {} of {} -> it", self.at(whole, LOOSE), application(name, fields.collect()).0),
                    LOOSE,
                )
            }
            (Op::Collection(MapStore | MapConstant), _) => {
                let (mut pairs, mut rest) = (Vec::new(), term);
                while let (Op::Collection(MapStore), [inner, key, value]) = (rest.op(), rest.args()) {
                    pairs.insert(0, format!("({})", self.list(&[key.clone(), value.clone()])));
                    rest = inner;
                }
                match (rest.op(), term.args()) {
                    (Op::Collection(MapConstant), _) => {
                        Text(format!("Map.fromList [{}]", pairs.join(", ")), APPLICATION)
                    }
                    (_, [map, key, value]) => self.call("Map.insert", &[key.clone(), value.clone(), map.clone()]),
                    _ => return None,
                }
            }
            (Op::Collection(MapSelect), [map, key]) => {
                Text(format!("{} Map.! {}", self.at(map, APPLICATION), self.at(key, APPLICATION)), 9)
            }
            (Op::Collection(BagSingleton), [element, count]) if count.as_number().is_some_and(One::is_one) => {
                Text(format!("Bag.fromList [{}]", self.at(element, LOOSE)), APPLICATION)
            }
            (Op::Collection(BagSingleton), [element, count]) => Text(
                format!("Bag.fromList (replicate {} {})", self.at(count, ATOM), self.at(element, ATOM)),
                APPLICATION,
            ),
            (Op::Collection(BagCount), [bag, element]) if *bag.sort().head() == SortHead::Bag => {
                self.call("Bag.get", &[element.clone(), bag.clone()])
            }
            _ => return None,
        })
    }

    /// A helper as the public function that it stands for.
    fn helper(&mut self, name: &str, args: &[Term]) -> Text {
        match (name, args) {
            ("_change", [key, entry, map]) => match (entry.op(), entry.args()) {
                (Op::Construct(_), [value]) => self.call("Map.insert", &[key.clone(), value.clone(), map.clone()]),
                (Op::Construct(_), _) => self.call("Map.delete", &[key.clone(), map.clone()]),
                _ => {
                    let [entry, key, map] = [entry, key, map].map(|arg| self.at(arg, ATOM));
                    Text(format!("Map.alter (const {entry}) {key} {map}"), APPLICATION)
                }
            },
            ("_power", [exponent]) => Text(format!("2 ^ {}", self.at(exponent, APPLICATION)), 8),
            ("_append", _) => self.call("<>", args),
            ("_both", _) => self.call(".&.", args),
            ("_keys", _) => self.call("Map.keysSet", args),
            ("_ones", _) => self.call("popCount", args),
            _ => self.call(name.trim_start_matches('_'), args),
        }
    }
}

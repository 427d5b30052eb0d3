//! The operations of the logic that have no name in Haskell, written as Haskell for a message.

use super::{APPLICATION, ATOM, LOOSE, Op, Printer, SortHead, Term, Text, application};
use num_traits::One;
use rustc_hash::FxHashMap;

impl Printer<'_> {
    pub(super) fn in_haskell(&mut self, term: &Term, labels: &FxHashMap<(String, u32), String>) -> Option<Text> {
        Some(match (term.op(), term.args()) {
            (Op::Select(variant, field), [whole]) => {
                let name = Some(self.variant(whole, *variant)).filter(|name| !matches!(*name, ":" | "(,)"))?;
                if let Some(label) = labels.get(&(name.into(), *field)) {
                    return Some(self.call(label, term.args()));
                }
                let count = self.theory.fields(whole.sort(), *variant)?.len() as u32;
                let fields = (0..count).map(|index| if index == *field { "it".to_owned() } else { "_".into() });
                Text(
                    format!("case {} of {} -> it", self.at(whole, LOOSE), application(name, fields.collect()).0),
                    LOOSE,
                )
            }
            (Op::MapStore | Op::MapConstant, _) => {
                let (mut pairs, mut rest) = (Vec::new(), term);
                while let (Op::MapStore, [inner, key, value]) = (rest.op(), rest.args()) {
                    pairs.insert(0, format!("({})", self.list(&[key.clone(), value.clone()])));
                    rest = inner;
                }
                match (rest.op(), term.args()) {
                    (Op::MapConstant, _) => Text(format!("Map.fromList [{}]", pairs.join(", ")), APPLICATION),
                    (_, [map, key, value]) => self.call("Map.insert", &[key.clone(), value.clone(), map.clone()]),
                    _ => return None,
                }
            }
            (Op::MapSelect, [map, key]) => {
                Text(format!("{} Map.! {}", self.at(map, APPLICATION), self.at(key, APPLICATION)), 9)
            }
            (Op::BagSingleton, [element, count]) if count.as_number().is_some_and(One::is_one) => {
                Text(format!("Bag.fromList [{}]", self.at(element, LOOSE)), APPLICATION)
            }
            (Op::BagSingleton, [element, count]) => Text(
                format!("Bag.fromList (replicate {} {})", self.at(count, ATOM), self.at(element, ATOM)),
                APPLICATION,
            ),
            (Op::BagCount, [bag, element]) if *bag.sort().head() == SortHead::Bag => {
                self.call("Bag.get", &[element.clone(), bag.clone()])
            }
            _ => return None,
        })
    }
}

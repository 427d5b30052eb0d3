//! The functions of `Data.Set` and `Data.Map` that are not the logic's, as GHC computes them.

use super::value::Entries;
use super::{Eval, Ground, Machine, Stop, Thunk, Value};
use crate::core::{ConId, Type};
use crate::source::Span;
use std::rc::Rc;

/// A value of `ty` with the constructor at this position.
fn built<'p>(ty: &Type, index: u32, fields: &[Thunk<'p>]) -> Eval<Value<'p>> {
    Ok(Value::Con(ConId(ty.as_data().ok_or(Stop::Unknown)?.0, index), fields.into()))
}

fn pair<'p>(ty: &Type, first: Value<'p>, second: Value<'p>) -> Eval<Value<'p>> {
    built(ty, 0, &[Thunk::done(first), Thunk::done(second)])
}

fn maybe<'p>(ty: &Type, content: Option<Thunk<'p>>) -> Eval<Value<'p>> {
    built(ty, u32::from(content.is_some()), content.as_slice())
}

/// The `a` of `[a]` or `Maybe a`.
fn element_type(ty: &Type) -> &Type {
    ty.as_data().and_then(|(_, args)| args.first()).unwrap_or(ty)
}

fn set<'p>(elements: impl IntoIterator<Item = Ground>) -> Value<'p> {
    Value::Counts(Rc::new(elements.into_iter().map(|element| (element, 1)).collect()))
}

fn map<'p>(entries: impl IntoIterator<Item = (Ground, Thunk<'p>)>) -> Value<'p> {
    Value::Map(Rc::new(entries.into_iter().collect()))
}

/// Adds an entry. Where the key is taken, `combine` gets the new value and the old, and without it the new one wins.
fn put<'p>(entries: &mut Entries<'p>, key: Ground, new: Thunk<'p>, combine: Option<&Thunk<'p>>) {
    let both = combine.zip(entries.get(&key)).map(|(combine, old)| combine.applied(vec![new.clone(), old.clone()]));
    entries.insert(key, both.unwrap_or(new));
}

impl<'p> Machine<'p> {
    pub(super) fn entries(&mut self, map: &Thunk<'p>) -> Eval<Entries<'p>> {
        let Value::Map(entries) = self.force(map)? else { return Err(Stop::Unknown) };
        self.fuel = self.fuel.saturating_sub(entries.len() as u64);
        Ok((*entries).clone())
    }

    pub(super) fn fields(&mut self, value: &Thunk<'p>) -> Eval<Rc<[Thunk<'p>]>> {
        if let Value::Con(_, fields) = self.force(value)? { Ok(fields) } else { Err(Stop::Unknown) }
    }

    /// `foldr` or `foldl`, as `name` starts, where the function takes several arguments for each element.
    pub(super) fn fold(&mut self, name: &str, args: &[Thunk<'p>], elements: Vec<Vec<Thunk<'p>>>) -> Eval<Value<'p>> {
        let (step, start) = (&args[0], args[1].clone());
        let result = match name.starts_with("foldl") {
            true => elements.into_iter().fold(start, |before, own| step.applied([vec![before], own].concat())),
            false => elements.into_iter().rfold(start, |after, own| step.applied([own, vec![after]].concat())),
        };
        self.force(&result)
    }

    /// Those that pass the test, and the others.
    fn split<T>(&mut self, all: impl IntoIterator<Item = T>, test: impl Fn(&T) -> Thunk<'p>) -> Eval<[Vec<T>; 2]> {
        let mut parts = [Vec::new(), Vec::new()];
        for item in all {
            parts[usize::from(!self.force(&test(&item))?.is_true())].push(item);
        }
        Ok(parts)
    }

    /// Each of these functions takes its set last, and gives a `result`.
    pub(super) fn on_set(&mut self, name: &str, args: &[Thunk<'p>], result: &Type, span: Span) -> Eval<Value<'p>> {
        let Value::Counts(counts) = self.force(args.last().ok_or(Stop::Unknown)?)? else { return Err(Stop::Unknown) };
        let mut all: Vec<Ground> = counts.keys().cloned().collect();
        if matches!(name, "toDescList" | "findMax" | "lookupMax" | "deleteMax" | "maxView") {
            all.reverse();
        }
        let (first, on) = (all.first().map(Ground::thunk), |element: &Ground| args[0].applied(vec![element.thunk()]));
        Ok(match name {
            "size" | "bagSize" => {
                Value::Number(counts.values().fold(0, |sum: i64, own| sum.saturating_add(*own)).into())
            }
            "toList" | "toAscList" | "toDescList" | "elems" => self.list(all.iter().map(Ground::thunk)),
            "findMin" | "findMax" => self.force(&first.ok_or(Stop::Error(span))?)?,
            "lookupMin" | "lookupMax" => maybe(result, first)?,
            "deleteMin" | "deleteMax" => set(all.into_iter().skip(1)),
            "minView" | "maxView" => {
                let rest = Thunk::done(set(all.into_iter().skip(1)));
                let view = first.map(|first| built(element_type(result), 0, &[first, rest])).transpose()?;
                maybe(result, view.map(Thunk::done))?
            }
            "filter" | "partition" => {
                let [passed, failed] = self.split(all, on)?.map(set);
                if name == "filter" { passed } else { pair(result, passed, failed)? }
            }
            "map" => set(all.iter().map(|element| self.key(&on(element))).collect::<Eval<Vec<_>>>()?),
            "foldr" | "fold" | "foldl" | "foldl'" => {
                self.fold(name, args, all.iter().map(|element| vec![element.thunk()]).collect())?
            }
            _ => return Err(Stop::Unknown),
        })
    }

    pub(super) fn on_map(&mut self, name: &str, args: &[Thunk<'p>], result: &Type) -> Eval<Value<'p>> {
        let combine = args.first().filter(|_| name.ends_with("With"));
        let mut all = Entries::new();
        match (name, args) {
            ("empty", _) => {}
            ("singleton", [key, value]) => put(&mut all, self.key(key)?, value.clone(), None),
            ("fromList" | "fromListWith", [.., pairs]) => {
                for pair in self.elements(pairs)? {
                    let fields = self.fields(&pair)?;
                    put(&mut all, self.key(&fields[0])?, fields[1].clone(), combine);
                }
            }
            ("insert" | "insertWith", [.., key, value, old]) => {
                all = self.entries(old)?;
                put(&mut all, self.key(key)?, value.clone(), combine);
            }
            ("union" | "unionWith", [.., left, right]) => {
                all = self.entries(right)?;
                self.entries(left)?.into_iter().for_each(|(key, value)| put(&mut all, key, value, combine));
            }
            ("unions" | "unionsWith", [.., maps]) => {
                for next in self.elements(maps)? {
                    let left = std::mem::replace(&mut all, self.entries(&next)?);
                    left.into_iter().for_each(|(key, value)| put(&mut all, key, value, combine));
                }
            }
            ("difference" | "\\\\" | "intersection" | "intersectionWith", [.., left, right]) => {
                let (left, right) = (self.entries(left)?, self.entries(right)?);
                for (key, value) in left {
                    let other = right.get(&key);
                    if other.is_some() == name.starts_with("intersection") {
                        let both =
                            combine.zip(other).map(|(with, other)| with.applied(vec![value.clone(), other.clone()]));
                        all.insert(key, both.unwrap_or(value));
                    }
                }
            }
            ("!" | "!?", [map, key])
            | (
                "lookup" | "member" | "notMember" | "findWithDefault" | "delete" | "adjust" | "update" | "alter",
                [.., key, map],
            ) => {
                let (key, entries) = (self.key(key)?, self.entries(map)?);
                return self.at_key(name, &args[0], key, entries, result);
            }
            (_, [.., map]) => {
                let entries = self.entries(map)?;
                return self.over_entries(name, args, entries, result);
            }
            _ => return Err(Stop::Unknown),
        }
        Ok(map(all))
    }

    /// `first` is the function or the default that some of these take.
    fn at_key(
        &mut self,
        name: &str,
        first: &Thunk<'p>,
        key: Ground,
        mut all: Entries<'p>,
        result: &Type,
    ) -> Eval<Value<'p>> {
        let old = all.remove(&key);
        let new = match (name, old) {
            ("lookup" | "!?", old) => return maybe(result, old),
            ("member" | "notMember", old) => return Ok(self.truth(old.is_some() == (name == "member"))),
            ("!", old) => return self.force(&old.ok_or(Stop::Unknown)?),
            ("findWithDefault", old) => return self.force(old.as_ref().unwrap_or(first)),
            ("adjust", Some(old)) => Some(first.applied(vec![old])),
            ("update", Some(old)) => self.fields(&first.applied(vec![old]))?.first().cloned(),
            ("alter", old) => {
                let id = self.program.data_ids().find(|&id| self.program.data(id).name == "Maybe");
                let old = maybe(&Type::data(id.ok_or(Stop::Unknown)?, []), old)?;
                self.fields(&first.applied(vec![Thunk::done(old)]))?.first().cloned()
            }
            _ => None,
        };
        Ok(map(all.into_iter().chain(new.map(|value| (key, value)))))
    }

    fn over_entries(&mut self, name: &str, args: &[Thunk<'p>], all: Entries<'p>, result: &Type) -> Eval<Value<'p>> {
        let mut all = Vec::from_iter(all);
        if matches!(name, "toDescList" | "findMax" | "lookupMax" | "deleteMax") {
            all.reverse();
        }
        let given = |(key, value): &(Ground, Thunk<'p>)| {
            name.ends_with("WithKey").then(|| key.thunk()).into_iter().chain([value.clone()]).collect::<Vec<_>>()
        };
        let on = |entry: &(Ground, Thunk<'p>)| args[0].applied(given(entry));
        let paired = |ty, (key, value): &(Ground, Thunk<'p>)| built(ty, 0, &[key.thunk(), value.clone()]);
        let listed = |entry| paired(element_type(result), entry).map(Thunk::done);
        Ok(match name {
            "null" => self.truth(all.is_empty()),
            "size" => Value::Number((all.len() as i64).into()),
            "elems" => self.list(all.iter().map(|entry| entry.1.clone())),
            "keys" => self.list(all.iter().map(|entry| entry.0.thunk())),
            "keysSet" => set(all.iter().map(|entry| entry.0.clone())),
            "toList" | "toAscList" | "toDescList" | "assocs" => {
                self.list(all.iter().map(listed).collect::<Eval<Vec<_>>>()?.into_iter())
            }
            "findMin" | "findMax" => paired(result, all.first().ok_or(Stop::Unknown)?)?,
            "lookupMin" | "lookupMax" => maybe(result, all.first().map(listed).transpose()?)?,
            "deleteMin" | "deleteMax" => map(all.iter().skip(1).cloned()),
            "map" | "mapWithKey" => map(all.iter().map(|entry| (entry.0.clone(), on(entry)))),
            "mapKeys" => {
                let each =
                    all.iter().map(|(key, value)| Ok((self.key(&args[0].applied(vec![key.thunk()]))?, value.clone())));
                map(each.collect::<Eval<Vec<_>>>()?)
            }
            "mapMaybe" => {
                let each = all
                    .iter()
                    .map(|entry| Ok(self.fields(&on(entry))?.first().map(|new| (entry.0.clone(), new.clone()))));
                map(each.collect::<Eval<Vec<_>>>()?.into_iter().flatten())
            }
            "filter" | "filterWithKey" | "partition" => {
                let [passed, failed] = self.split(all.iter().cloned(), on)?.map(map);
                if name == "partition" { pair(result, passed, failed)? } else { passed }
            }
            "foldr" | "foldl" | "foldl'" | "foldrWithKey" | "foldlWithKey" => {
                self.fold(name, args, all.iter().map(given).collect())?
            }
            _ => return Err(Stop::Unknown),
        })
    }
}

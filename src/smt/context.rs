//! A Z3 context with its one incremental solver.
//!
//! The unsafe code here and in `link` and `model` rests on two facts. A context that does not count references keeps
//! its terms until it is deleted; and whoever holds handles also owns the context that they came from.

use super::encode::Encoded;
use rustc_hash::FxHashMap;
use std::cell::Cell;
use std::ffi::{CStr, CString};
use std::sync::Once;
use z3_sys::*;

/// After this many terms a context is deleted rather than used again, which bounds its memory.
const MOST_TERMS: usize = 200_000;

thread_local!(static IDLE: Cell<Option<Context>> = const { Cell::new(None) });

/// The version of the Z3 that is loaded.
pub fn version() -> String {
    let [mut major, mut minor, mut build, mut revision] = [0; 4];
    unsafe { Z3_get_version(&mut major, &mut minor, &mut build, &mut revision) };
    format!("{major}.{minor}.{build}")
}

/// A field of a datatype: a sort that exists, or a datatype of its own group.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Field {
    Sort(Z3_sort),
    Member(u32),
}

/// For each datatype of a group, for each constructor, its fields.
pub type Group = Vec<Vec<Vec<Field>>>;

#[derive(Clone)]
pub struct Constructor {
    pub build: Z3_func_decl,
    pub test: Z3_func_decl,
    pub fields: Vec<Z3_func_decl>,
}

pub type Datatypes = Vec<(Z3_sort, Vec<Constructor>)>;

pub struct Context {
    pub raw: Z3_context,
    pub solver: Z3_solver,
    pub terms: usize,
    /// Z3 knows a datatype by its name and never forgets it, so each shape is declared once.
    datatypes: FxHashMap<Group, Datatypes>,
}

impl Context {
    /// The context that this thread last used, if it kept one.
    pub fn used() -> Encoded<Context> {
        IDLE.take().map_or_else(Context::fresh, Ok)
    }

    /// A context that has seen nothing. It takes over the memory of the thread's last one, which makes it ten times cheaper.
    pub fn fresh() -> Encoded<Context> {
        static PREPARED: Once = Once::new();
        PREPARED.call_once(prepare);
        drop(IDLE.take());
        let failed = || "Z3 could not start".to_owned();
        unsafe {
            let config = Z3_mk_config().ok_or_else(failed)?;
            let raw = Z3_mk_context(config);
            Z3_del_config(config);
            let raw = raw.ok_or_else(failed)?;
            Z3_set_error_handler(raw, None);
            let solver = Z3_mk_simple_solver(raw).ok_or_else(failed)?;
            Z3_solver_inc_ref(raw, solver);
            Ok(Context { raw, solver, terms: 0, datatypes: FxHashMap::default() })
        }
    }

    /// Keeps the context for this thread's next problem.
    pub fn release(self) {
        if self.terms < MOST_TERMS {
            IDLE.set(Some(self));
        }
    }

    /// The error of the last call, if it failed.
    pub fn status(&self) -> Encoded<()> {
        match unsafe { Z3_get_error_code(self.raw) } {
            ErrorCode::Ok => Ok(()),
            code => Err(unsafe { text(Z3_get_error_msg(self.raw, code)) }),
        }
    }

    pub fn made<T>(&self, result: Option<T>) -> Encoded<T> {
        result.ok_or_else(|| self.status().err().unwrap_or_else(|| "Z3 returned nothing".into()))
    }

    pub fn set(&self, name: &CStr, value: u32) {
        unsafe { Z3_update_param_value(self.raw, name.as_ptr(), c_string(value.to_string()).as_ptr()) };
    }

    /// The work that Z3 has counted in this context.
    pub fn work(&self) -> u64 {
        unsafe {
            let Some(all) = Z3_solver_get_statistics(self.raw, self.solver) else { return 0 };
            Z3_stats_inc_ref(self.raw, all);
            let is_work = |index: &u32| CStr::from_ptr(Z3_stats_get_key(self.raw, all, *index)) == c"rlimit count";
            let work = (0..Z3_stats_size(self.raw, all)).rfind(is_work).map_or(0, |index| {
                if Z3_stats_is_uint(self.raw, all, index) {
                    Z3_stats_get_uint_value(self.raw, all, index).into()
                } else {
                    Z3_stats_get_double_value(self.raw, all, index) as u64
                }
            });
            Z3_stats_dec_ref(self.raw, all);
            work
        }
    }

    pub fn datatypes(&mut self, group: Group) -> Encoded<Datatypes> {
        if let Some(known) = self.datatypes.get(&group) {
            return Ok(known.clone());
        }
        let declared = self.declare(&group)?;
        self.datatypes.insert(group, declared.clone());
        Ok(declared)
    }

    fn declare(&self, group: &Group) -> Encoded<Datatypes> {
        let (raw, serial) = (self.raw, self.datatypes.len());
        let symbol = |name: String| self.made(unsafe { Z3_mk_string_symbol(raw, c_string(name).as_ptr()) });
        let (mut names, mut lists, mut constructors) = (Vec::new(), Vec::new(), Vec::new());
        for (member, variants) in group.iter().enumerate() {
            let start = constructors.len();
            for (variant, fields) in variants.iter().enumerate() {
                let name = format!("c{serial}_{member}_{variant}");
                let labels = (0..fields.len()).map(|field| symbol(format!("{name}_{field}")));
                let labels = labels.collect::<Encoded<Vec<_>>>()?;
                let split = |field: &Field| match *field {
                    Field::Sort(sort) => (Some(sort), 0),
                    Field::Member(member) => (None, member),
                };
                let (sorts, mut members): (Vec<_>, Vec<_>) = fields.iter().map(split).unzip();
                let (test, name, count) = (symbol(format!("is_{name}"))?, symbol(name)?, fields.len() as u32);
                constructors.push(self.made(unsafe {
                    Z3_mk_constructor(raw, name, test, count, labels.as_ptr(), sorts.as_ptr(), members.as_mut_ptr())
                })?);
            }
            let variants = &constructors[start..];
            lists.push(self.made(unsafe { Z3_mk_constructor_list(raw, variants.len() as u32, variants.as_ptr()) })?);
            names.push(symbol(format!("d{serial}_{member}"))?);
        }
        let mut sorts: Vec<Option<Z3_sort>> = vec![None; group.len()];
        let status = unsafe {
            Z3_mk_datatypes(raw, group.len() as u32, names.as_ptr(), sorts.as_mut_ptr().cast(), lists.as_mut_ptr());
            let status = self.status();
            lists.into_iter().for_each(|list| Z3_del_constructor_list(raw, list));
            constructors.into_iter().for_each(|constructor| Z3_del_constructor(raw, constructor));
            status
        };
        status?;
        let describe = |(sort, variants): (Option<Z3_sort>, &Vec<Vec<Field>>)| {
            let sort = self.made(sort)?;
            let each = (0..).zip(variants).map(|(variant, fields)| self.constructor(sort, variant, fields.len()));
            Ok((sort, each.collect::<Encoded<_>>()?))
        };
        sorts.into_iter().zip(group).map(describe).collect()
    }

    fn constructor(&self, sort: Z3_sort, variant: u32, fields: usize) -> Encoded<Constructor> {
        let field = |at| self.made(unsafe { Z3_get_datatype_sort_constructor_accessor(self.raw, sort, variant, at) });
        Ok(Constructor {
            build: self.made(unsafe { Z3_get_datatype_sort_constructor(self.raw, sort, variant) })?,
            test: self.made(unsafe { Z3_get_datatype_sort_recognizer(self.raw, sort, variant) })?,
            fields: (0..fields as u32).map(field).collect::<Encoded<_>>()?,
        })
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        unsafe {
            Z3_solver_dec_ref(self.raw, self.solver);
            Z3_del_context(self.raw);
        }
    }
}

fn prepare() {
    let settings = [(c"ctrl_c", c"false"), (c"warning", c"false"), (c"model.compact", c"false")];
    settings.iter().for_each(|(name, value)| unsafe { Z3_global_param_set(name.as_ptr(), value.as_ptr()) });
    // A context starts with tables of some megabytes. Left alone, glibc gives them back to the kernel with each
    // context, and faulting them in again is most of what the next one costs.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        unsafe extern "C" {
            safe fn mallopt(parameter: i32, value: i32) -> i32;
        }
        const TRIM_THRESHOLD: i32 = -1;
        const MMAP_THRESHOLD: i32 = -3;
        mallopt(TRIM_THRESHOLD, 64 << 20);
        mallopt(MMAP_THRESHOLD, 32 << 20);
    }
}

pub fn c_string(text: String) -> CString {
    CString::new(text).unwrap_or_default()
}

/// # Safety
/// The string must be null or one that Z3 has just returned.
pub unsafe fn text(string: Z3_string) -> String {
    if string.is_null() { String::new() } else { unsafe { CStr::from_ptr(string) }.to_string_lossy().into_owned() }
}

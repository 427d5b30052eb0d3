//! Which functions are properties, and the text of their theorems.

use super::draws::draws;
use super::{Property, Theorem};
use crate::core::{DataId, GlobalId, Head, Program, Spec, Type};
use crate::driver::run::selection::select;
use crate::resolve::{LogicName, Scope, Value, resolve};
use crate::search::Speller;
use crate::source::Name;
use crate::syntax::Loaded;
use crate::syntax::ast::Ident;
use crate::verify::{Subject, Verifier};
use rustc_hash::FxHashSet;

/// What a property gives.
#[derive(Clone, Copy, PartialEq)]
enum Gives {
    Bool,
    MaybeBool,
    GenBool,
    Property,
}

/// Those among the declarations with these names, or among all if there are none.
pub(super) fn properties(loaded: &Loaded, verifier: &Verifier, only: &[String]) -> Vec<Property> {
    let (program, names) = (verifier.program(), resolve(loaded));
    let chosen: FxHashSet<Subject> = select(verifier, only, &mut Vec::new()).into_iter().collect();
    let modules =
        program.module_ids().filter(|id| !program.module(*id).library && !program.module(*id).options.left_out);
    let globals = modules.flat_map(|id| program.globals_of(id));
    let property = |(id, global): (GlobalId, &crate::core::Global)| {
        let text = &loaded.sources.file(program.module(id.0).file).text;
        let is_taken = |name: &str| text.contains(name);
        let scope = Scope { here: &names[id.0.0 as usize], modules: &names };
        let speller = Speller::new(verifier, id, scope, &is_taken);
        let theorem = claims(program, id)?.and_then(|gives| match captured(scope, id, &global.name, gives) {
            _ if global.spec.as_ref().is_some_and(Spec::has_precondition) => {
                Err("QuickCheck does not keep the precondition in its signature. Put that before `==>`".into())
            }
            Some(name) => Err(format!("its theorem needs the name `{name}`")),
            None => Ok(theorem(id, gives, &speller)),
        });
        Some(Property { name: global.name.clone(), span: global.span, theorem })
    };
    let mut all: Vec<Property> = Vec::new();
    for new in globals.filter(|(id, _)| only.is_empty() || chosen.contains(&Subject::Global(*id))).filter_map(property)
    {
        // Two components may compile one file, which has room for only one theorem.
        let statement = |property: &Property| property.theorem.as_ref().ok().map(|it| it.statement.clone());
        match all.iter_mut().find(|known| known.span == new.span) {
            Some(known) if statement(known) != statement(&new) => {
                known.theorem = Err("its type differs between the components that compile it".into())
            }
            Some(_) => {}
            None => all.push(new),
        }
    }
    all
}

pub(super) fn is_library_type(program: &Program, ty: &Type, name: &str) -> bool {
    ty.as_data().is_some_and(|(id, _)| program.module(id.0).library && program.data(id).name == name)
}

/// Whether the type has one called `Property` in it, of whatever package.
pub(super) fn mentions_property(program: &Program, ty: &Type) -> bool {
    ty.has_head(&mut |head, _| matches!(head, Head::Data(id) if is_called_property(program, *id)))
}

fn is_called_property(program: &Program, id: DataId) -> bool {
    program.data(id).name.rsplit('.').next() == Some("Property")
}

/// None if the function claims nothing, and an error if it claims what is not understood.
fn claims(program: &Program, id: GlobalId) -> Option<Result<Gives, String>> {
    let global = program.global(id);
    global.code().filter(|_| global.name.starts_with(char::is_alphabetic) && global.marks.implements.is_none())?;
    let ((params, result), is_named) = (global.scheme.ty.uncurry(), global.name.starts_with("prop_"));
    let is_bool = |ty: &Type| is_library_type(program, ty, "Bool");
    // `\p -> label "x" p` builds properties, and claims nothing.
    let combines = params.iter().any(|ty| mentions_property(program, ty))
        || global.scheme.context.iter().any(|constraint| program.class(constraint.class).name == "Testable");
    let (data, args) = result.as_data().unzip();
    let is_of_bool = args.is_some_and(|args| args.iter().all(is_bool));
    let is_foreign = |id: DataId| is_called_property(program, id) && program.data(id).constructors.is_empty();
    Some(match () {
        _ if combines => is_named.then(|| Err("it takes another property".into()))?,
        _ if is_library_type(program, result, "Property") && !data.is_some_and(is_foreign) => Ok(Gives::Property),
        // `()` passes every test. With a refinement it is a theorem already.
        _ if !is_named && !data.is_some_and(is_foreign) || data == Some(program.known.unit) => return None,
        _ if is_bool(result) => Ok(Gives::Bool),
        _ if is_library_type(program, result, "Maybe") && is_of_bool => Ok(Gives::MaybeBool),
        _ if is_library_type(program, result, "Gen") && is_of_bool => Ok(Gives::GenBool),
        _ => Err(format!(
            "it gives `{}`, and not `Bool`, `Maybe Bool`, `Gen Bool` or the `Property` of `Test.QuickCheck`",
            program.show_type(result)
        )),
    })
}

/// A name in the theorem that an annotation would take for something else: an alias, or a function of the user's.
fn captured<'n>(scope: Scope, id: GlobalId, property: &'n str, gives: Gives) -> Option<&'n str> {
    let library: &[&str] = match gives {
        Gives::Bool => &[],
        Gives::MaybeBool => &["Just", "False"],
        Gives::GenBool => &["generatorHolds"],
        Gives::Property => &["propertyHolds", "propertyAt"],
    };
    library.iter().copied().chain([property]).find(|name| {
        match scope.logic_name(&Ident::new(*name, Default::default())) {
            Ok(LogicName::Alias(_)) => true,
            Ok(LogicName::Value(Value::Global(other))) => other != id && !scope.is_library(other.0),
            _ => false,
        }
    })
}

fn theorem(id: GlobalId, gives: Gives, speller: &Speller) -> Theorem {
    let (program, global) = (speller.verifier.program(), speller.verifier.program().global(id));
    let written = global.code().map(|code| code.under_lambdas().0).unwrap_or_default();
    let types = global.scheme.ty.uncurry().0.into_iter().enumerate();
    let mut params: Vec<(Name, Type)> = types
        .map(|(at, ty)| (written.get(at).map(|local| local.name.clone()).unwrap_or_default(), ty.clone()))
        .collect();
    let arity = params.len();
    params.extend(
        global.code().filter(|_| gives == Gives::Property).map(|code| draws(program, code)).unwrap_or_default(),
    );

    let binders = binders(params.iter().map(|(name, _)| name), &global.name);
    let call = binders[..arity].iter().fold(speller.global(id), |call, binder| format!("{call} {binder}"));
    let claim = match gives {
        Gives::Bool => call,
        Gives::MaybeBool => {
            format!("{call} /= {} {}", speller.standard("Prelude", "Just"), speller.standard("Prelude", "False"))
        }
        Gives::GenBool => format!("generatorHolds ({call})"),
        Gives::Property => {
            let at_values =
                binders[arity..].iter().fold(call, |inner, binder| format!("propertyAt ({inner}) {binder}"));
            format!("propertyHolds ({at_values})")
        }
    };
    let mut name = format!("{}_holds", global.name);
    while (speller.is_taken)(&name) {
        name.push('\'');
    }
    let types: Vec<String> = params.iter().map(|(_, ty)| speller.parameter(ty)).collect();
    // In an annotation, the name of a type may be that of an alias which refines it.
    let refined: String = binders.iter().map(|binder| format!("{binder}:_ -> ")).collect();
    let plain: String = types.iter().map(|ty| format!("{ty} -> ")).collect();
    let context = speller.context(&global.scheme.context);
    let generated = params.iter().find_map(|(_, ty)| program.own_generator(ty));
    Theorem {
        statement: format!("{{-@ {name} :: {refined}{{ {claim} }} @-}}\n{name} :: {context}{plain}()"),
        clause: format!("{name}{} = ()", " _".repeat(params.len())),
        name,
        arity,
        copy: global.span,
        generated: generated.map(|ty| program.show_type(ty).into()),
    }
}

/// The names that the code has for the arguments, where an annotation can have them too.
fn binders<'n>(written: impl Iterator<Item = &'n Name>, property: &str) -> Vec<String> {
    let mut chosen: Vec<String> = Vec::new();
    for (name, number) in written.zip(1..) {
        // `v` is the value of a refinement, and the longer words may be keywords of annotations.
        let is_plain = name.starts_with(|first: char| first.is_ascii_lowercase()) && name.len() <= 3;
        let is_free =
            !["v", "not", "mod", "div", property].contains(&name.as_str()) && !chosen.contains(&name.to_string());
        chosen.push(if is_plain && is_free { name.to_string() } else { format!("arg{number}") });
    }
    chosen
}

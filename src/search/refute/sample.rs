//! `--dump values`: what the interpreter makes of each constant. Where one is a call, its callee's spec is checked on it.

use super::described::Scope;
use super::monitor::{Mode, Monitor};
use crate::core::eval::{Env, Eval, Machine, Stop, Thunk};
use crate::core::{Beyond, Expr, ExprKind, ModuleId, Target, Type};
use crate::verify::Verifier;

const FUEL: u64 = 200_000;

/// A line `name = outcome -- standing` for each constant of the module.
pub fn sample(verifier: &Verifier, module: ModuleId) -> String {
    let program = verifier.program();
    let constants = program.globals_of(module).filter(|(_, global)| global.scheme.ty.as_fun().is_none());
    let lines = constants.filter_map(|(_, global)| {
        let code = global.code()?;
        let mut monitor = Monitor::new(verifier, Machine::new(program, verifier.instances(), module));
        let value = monitor.machine.delay(code, &Env::default());
        monitor.machine.fuel = FUEL;
        let outcome = match monitor.machine.ground(&value) {
            Ok(ground) => ground.show(program, &global.scheme.ty, false),
            Err(Stop::Unknown | Stop::Need(_) | Stop::Fall) => "<unknown>".into(),
            Err(_) => "<crash>".into(),
        };
        monitor.machine.fuel = FUEL;
        let standing = standing(&mut monitor, module, code, &value).unwrap_or("not known to be admitted");
        Some(format!("{} = {outcome} -- {standing}\n", global.name))
    });
    lines.collect()
}

/// Whether the checker would let the call pass as it stands, and if so whether its result has its refinement.
fn standing<'p>(
    monitor: &mut Monitor<'_, 'p>,
    module: ModuleId,
    call: &'p Expr,
    value: &Thunk<'p>,
) -> Eval<&'static str> {
    let (program, (head, args)) = (monitor.machine.program, call.spine());
    let ExprKind::Global(named, given) = &head.kind else { return Err(Stop::Unknown) };
    let (id, types) = match monitor.verifier.instances().target(module, *named, given) {
        Target::Global(id, types) => (id, types),
        Target::Prim(_) => (*named, given.clone()),
    };
    let (callee, method) = (program.global(id), program.global(*named));
    // Code for any number is trusted not to wrap around, or to fall below zero.
    let is_narrow = |ty: &Type| program.bounds(ty).is_some_and(|bounds| bounds.beyond != Beyond::Overflows);
    let mut context = monitor.verifier.instances().context(id, &types).into_iter();
    let is_unbounded = context.any(|it| program.class(it.class).role.is_numeric() && it.args.iter().any(is_narrow));
    let (spec, env) = match (&callee.spec, &method.spec) {
        _ if callee.marks.trusted || callee.marks.lazy || is_unbounded => return Ok("assumed"),
        (Some(spec), _) => (spec, Env::default().at(&callee.scheme.vars, &types)),
        (_, Some(spec)) => (spec, Env::default().at(&method.scheme.vars, given)),
        _ => return Ok("admitted"),
    };
    let mut rest = Scope::of(env).describe(&spec.ty);
    for arg in args {
        let arg = monitor.machine.delay(arg, &Env::default());
        let Some([param, result]) = rest.applied(&arg) else { return Ok("admitted") };
        if !monitor.admits(&param, &arg)? {
            return Ok("not admitted");
        }
        rest = result;
    }
    let fault = monitor.check(&rest, value, Mode::Computed(None))?;
    Ok(if fault.is_some() { "breaks its spec" } else { "admitted" })
}

//! The value of each kind of expression.

use naga::{
    ArraySize, Expression, Handle, Literal, MathFunction, RelationalFunction, ScalarKind, Type, TypeInner,
    UnaryOperator,
};

use super::{Frame, Inliner, Value};
use crate::error::Fault;
use crate::operators::transposed;

/// A longer array could not be worked on anyway.
const LONGEST_ARRAY: usize = 1024;

impl<'a> Inliner<'a> {
    pub(super) fn value(
        &mut self,
        frame: &mut Frame<'a>,
        handle: Handle<Expression>,
    ) -> Result<Value, Fault> {
        if let Some(value) = &frame.expressions[handle.index()] {
            return Ok(value.clone());
        }
        let span = frame.function.expressions.get_span(handle);
        self.count_step(span)?;
        let value = self.work_out(frame, handle)?.map_err(|what| self.cannot(span, &what))?;
        Ok(frame.expressions[handle.index()].insert(value).clone())
    }

    /// A number that is known now. `what` is what cannot be done otherwise.
    pub(super) fn fixed(
        &mut self,
        frame: &mut Frame<'a>,
        handle: Handle<Expression>,
        what: &str,
    ) -> Result<f64, Fault> {
        let numbers = self.value(frame, handle)?.numbers();
        self.graph
            .literal(&numbers[0])
            .ok_or_else(|| self.cannot(frame.function.expressions.get_span(handle), what))
    }

    pub(super) fn zero(&mut self, ty: Handle<Type>) -> Result<Value, String> {
        let zeros = |inliner: &mut Self, count: u8| vec![inliner.graph.number(0.0); count.into()].concat();
        let value = match &self.code.module.types[ty].inner {
            TypeInner::Scalar(_) => Value::Numbers(zeros(self, 1)),
            TypeInner::Vector { size, .. } => Value::Numbers(zeros(self, *size as u8)),
            TypeInner::Matrix { columns, rows, .. } => {
                Value::matrix(vec![zeros(self, *rows as u8); *columns as usize])
            }
            TypeInner::Struct { members, .. } => {
                Value::Parts(members.iter().map(|it| self.zero(it.ty)).collect::<Result<_, _>>()?)
            }
            TypeInner::Array { base, size: ArraySize::Constant(size), stride }
                if size.get() as usize * *stride as usize <= 16 * LONGEST_ARRAY =>
            {
                Value::Parts(vec![self.zero(*base)?; size.get() as usize])
            }
            _ => return Err("hold a value of this type".to_owned()),
        };
        Ok(value)
    }

    /// The inner error is what this expression needs that VU1 cannot do.
    fn work_out(
        &mut self,
        frame: &mut Frame<'a>,
        handle: Handle<Expression>,
    ) -> Result<Result<Value, String>, Fault> {
        let (code, function) = (self.code, frame.handle);
        let kind_of =
            |it: Handle<Expression>| code.info[function][it].ty.inner_with(&code.module.types).scalar_kind();
        let numbers = match frame.function.expressions[handle] {
            ref simple @ (Expression::Literal(_) | Expression::Constant(_) | Expression::ZeroValue(_)) => {
                return Ok(self.constant(simple));
            }
            Expression::Compose { ty, ref components } => {
                let parts =
                    components.iter().map(|&part| self.value(frame, part)).collect::<Result<_, _>>()?;
                return Ok(Ok(self.composed(ty, parts)));
            }
            Expression::AccessIndex { base, index } => {
                return Ok(Ok(self.value(frame, base)?.at(&[index as usize])));
            }
            Expression::Access { base, index } => {
                let index = self.fixed(frame, index, "index by a value that is not fixed")?;
                return Ok(Ok(self.value(frame, base)?.at(&[index as usize])));
            }
            Expression::FunctionArgument(index) => return Ok(Ok(frame.arguments[index as usize].clone())),
            Expression::LocalVariable(variable) => {
                return Ok(Ok(Value::Pointer(frame.first_variable + variable.index(), vec![])));
            }
            Expression::Load { pointer } => {
                let Value::Pointer(variable, path) = self.value(frame, pointer)? else {
                    return Ok(Err("load this".to_owned()));
                };
                return Ok(Ok(self.variables[variable].at(&path)));
            }
            Expression::Binary { op, left, right } => {
                let (kind, left, right) =
                    (kind_of(left), self.value(frame, left)?, self.value(frame, right)?);
                return Ok(self.graph.operator(op, kind.unwrap_or(ScalarKind::Float), left, right));
            }
            Expression::Select { condition, accept, reject } => {
                let (truth, accept) = (self.value(frame, condition)?.numbers(), self.value(frame, accept)?);
                return Ok(Ok(self.value(frame, reject)?.or(&accept, &truth, self.graph)));
            }
            Expression::Math { fun, arg, arg1, arg2, arg3 } => {
                let arguments =
                    [Some(arg), arg1, arg2, arg3].into_iter().flatten().map(|it| self.value(frame, it));
                let arguments: Vec<Value> = arguments.collect::<Result<_, _>>()?;
                return Ok(self.math(fun, arguments));
            }
            Expression::Splat { size, value } => {
                vec![self.value(frame, value)?.numbers(); size as usize].concat()
            }
            Expression::Swizzle { size, vector, pattern } => {
                let numbers = self.value(frame, vector)?.numbers();
                pattern[..size as usize].iter().map(|&lane| numbers[lane as usize].clone()).collect()
            }
            Expression::Unary { op: op @ (UnaryOperator::Negate | UnaryOperator::LogicalNot), expr } => {
                let numbers = self.value(frame, expr)?.numbers();
                self.graph.line(&numbers, -1.0, f64::from(op == UnaryOperator::LogicalNot))
            }
            Expression::Relational {
                fun: fun @ (RelationalFunction::All | RelationalFunction::Any),
                argument,
            } => {
                let truths = self.value(frame, argument)?.numbers().into_iter().map(|truth| vec![truth]);
                let both = |a: Vec<_>, b: Vec<_>| {
                    if fun == RelationalFunction::All {
                        self.graph.min(&a, &b)
                    } else {
                        self.graph.max(&a, &b)
                    }
                };
                truths.reduce(both).unwrap_or_default()
            }
            Expression::As { expr, kind, convert: Some(_) } => match (self.value(frame, expr)?, kind) {
                (Value::Numbers(numbers), ScalarKind::Bool) => {
                    let zero = self.graph.number(0.0);
                    self.graph.differs(&numbers, &zero)
                }
                (Value::Numbers(numbers), ScalarKind::Sint | ScalarKind::Uint)
                    if kind_of(expr) == Some(ScalarKind::Float) =>
                {
                    self.graph.truncated(numbers)
                }
                (value, _) => return Ok(Ok(value)),
            },
            Expression::As { .. } | Expression::Unary { .. } => {
                return Ok(Err("work on the bits of numbers".to_owned()));
            }
            Expression::Derivative { .. } => {
                return Ok(Err("take a derivative, as it shades vertices and not pixels".to_owned()));
            }
            _ => return Ok(Err("work out this expression".to_owned())),
        };
        Ok(Ok(Value::Numbers(numbers)))
    }

    fn math(&mut self, function: MathFunction, mut arguments: Vec<Value>) -> Result<Value, String> {
        if function == MathFunction::Transpose {
            return Ok(Value::matrix(transposed(&arguments.remove(0).columns())));
        }
        let arguments: Vec<_> = arguments.into_iter().map(Value::numbers).collect();
        self.graph.function(function, &arguments).map(Value::Numbers).ok_or_else(|| {
            let name = naga::common::wgsl::TryToWgsl::to_wgsl_for_diagnostics(function);
            let when = if crate::uniform::named(function).is_some() { " for each vertex" } else { "" };
            format!("work out `{name}`{when}")
        })
    }

    fn constant(&mut self, expression: &Expression) -> Result<Value, String> {
        let module = &self.code.module;
        let mut part = |handle: Handle<Expression>| self.constant(&module.global_expressions[handle]);
        let number = match *expression {
            Expression::Constant(constant) => return part(module.constants[constant].init),
            Expression::Splat { size, value } => {
                return Ok(Value::Numbers(vec![part(value)?.numbers(); size as usize].concat()));
            }
            Expression::Compose { ty, ref components } => {
                let parts = components.iter().copied().map(part).collect::<Result<_, _>>()?;
                return Ok(self.composed(ty, parts));
            }
            Expression::ZeroValue(ty) => return self.zero(ty),
            Expression::Literal(Literal::F32(number)) => number.into(),
            Expression::Literal(Literal::I32(number)) => number.into(),
            Expression::Literal(Literal::U32(number)) => number.into(),
            Expression::Literal(Literal::Bool(truth)) => truth.into(),
            _ => return Err("hold a number of this type".to_owned()),
        };
        Ok(Value::Numbers(self.graph.number(number)))
    }

    fn composed(&self, ty: Handle<Type>, parts: Vec<Value>) -> Value {
        match self.code.module.types[ty].inner {
            TypeInner::Vector { .. } => Value::Numbers(Value::Parts(parts).numbers()),
            _ => Value::Parts(parts),
        }
    }
}

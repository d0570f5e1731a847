//! Runs a WGSL function on symbols, which leaves its work in a [`Graph`].
//!
//! Calls are inlined, and loops unrolled. Both arms of an `if` run, and their results are selected.

mod expression;
mod value;

use naga::{Block, Function, Handle, Span, Statement, SwitchValue};

pub(crate) use value::{Value, parameter_values};

use crate::algebra::{Graph, Number};
use crate::error::Fault;
use crate::link::Code;

/// Statements and expressions, over all iterations.
const MOST_STEPS: usize = 50_000;
/// VU1's program memory could not hold more.
const MOST_NODES: usize = 2000;

pub(crate) struct Inliner<'a> {
    code: &'a Code,
    graph: &'a mut Graph,
    /// The local variables of every call under way.
    variables: Vec<Value>,
    steps: usize,
}

/// One call.
struct Frame<'a> {
    handle: Handle<Function>,
    function: &'a Function,
    arguments: Vec<Value>,
    expressions: Vec<Option<Value>>,
    first_variable: usize,
    /// What has been returned, with a truth that says for which vertices.
    returned: Option<(Value, Vec<Number>)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Flow {
    Next,
    Break,
    Continue,
    Return,
}

impl<'a> Inliner<'a> {
    pub(crate) fn new(code: &'a Code, graph: &'a mut Graph) -> Self {
        Self { code, graph, variables: Vec::new(), steps: 0 }
    }

    pub(crate) fn call(&mut self, handle: Handle<Function>, arguments: Vec<Value>) -> Result<Value, Fault> {
        let function = &self.code.module.functions[handle];
        let (expressions, first_variable) = (vec![None; function.expressions.len()], self.variables.len());
        let mut frame = Frame { handle, function, arguments, expressions, first_variable, returned: None };
        for (handle, variable) in function.local_variables.iter() {
            let value = match variable.init {
                Some(initial) => self.value(&mut frame, initial)?,
                None => self
                    .zero(variable.ty)
                    .map_err(|what| self.cannot(function.local_variables.get_span(handle), &what))?,
            };
            self.variables.push(value);
        }
        self.block(&mut frame, &function.body)?;
        self.variables.truncate(first_variable);
        Ok(frame.returned.map_or(Value::Parts(vec![]), |(value, _)| value))
    }

    fn block(&mut self, frame: &mut Frame<'a>, block: &Block) -> Result<Flow, Fault> {
        for (statement, &span) in block.span_iter() {
            match self.statement(frame, statement, span)? {
                Flow::Next => {}
                flow => return Ok(flow),
            }
        }
        Ok(Flow::Next)
    }

    fn statement(&mut self, frame: &mut Frame<'a>, statement: &Statement, span: Span) -> Result<Flow, Fault> {
        self.count_step(span)?;
        match statement {
            Statement::Emit(handles) => {
                for handle in handles.clone() {
                    frame.expressions[handle.index()] = None;
                    self.value(frame, handle)?;
                }
            }
            Statement::Block(block) => return self.block(frame, block),
            Statement::If { condition, accept, reject } => {
                let condition = self.value(frame, *condition)?.numbers();
                return match self.graph.literal(&condition[0]) {
                    Some(truth) => self.block(frame, if truth == 0.0 { reject } else { accept }),
                    None => self.both_arms(frame, &condition, [reject, accept], span),
                };
            }
            Statement::Switch { selector, cases } => {
                let selector = self.fixed(frame, *selector, "switch on a value that is not fixed")?;
                let matches = |value: SwitchValue| match value {
                    SwitchValue::I32(value) => f64::from(value) == selector,
                    SwitchValue::U32(value) => f64::from(value) == selector,
                    SwitchValue::Default => false,
                };
                let default = cases.iter().position(|case| case.value == SwitchValue::Default);
                let first = cases.iter().position(|case| matches(case.value)).or(default).unwrap_or(0);
                let Some(case) = cases[first..].iter().find(|case| !case.fall_through) else {
                    return Ok(Flow::Next);
                };
                return self
                    .block(frame, &case.body)
                    .map(|flow| if flow == Flow::Break { Flow::Next } else { flow });
            }
            Statement::Loop { body, continuing, break_if } => loop {
                self.count_step(span)?;
                match self.block(frame, body)? {
                    Flow::Break => break,
                    Flow::Return => return Ok(Flow::Return),
                    _ => self.block(frame, continuing)?,
                };
                if let Some(condition) = break_if
                    && self.fixed(frame, *condition, UNFIXED_LOOP)? != 0.0
                {
                    break;
                }
            },
            Statement::Break => return Ok(Flow::Break),
            Statement::Continue => return Ok(Flow::Continue),
            Statement::Return { value } => {
                let mut value = value.map_or(Ok(Value::Parts(vec![])), |value| self.value(frame, value))?;
                if let Some((earlier, has_returned)) = &frame.returned {
                    value = value.or(earlier, has_returned, self.graph);
                }
                frame.returned = Some((value, self.graph.number(1.0)));
                return Ok(Flow::Return);
            }
            Statement::Store { pointer, value } => {
                let (pointer, mut value) = (self.value(frame, *pointer)?, self.value(frame, *value)?);
                let Value::Pointer(variable, path) = pointer else {
                    return Err(self.cannot(span, "store there"));
                };
                if let Some((_, has_returned)) =
                    frame.returned.as_ref().filter(|_| variable < frame.first_variable)
                {
                    value = value.or(&self.variables[variable].at(&path), has_returned, self.graph);
                }
                self.variables[variable].set(&path, value);
            }
            Statement::Call { function, arguments, result } => {
                let arguments =
                    arguments.iter().map(|&it| self.value(frame, it)).collect::<Result<_, _>>()?;
                let value = self.call(*function, arguments)?;
                result.iter().for_each(|result| frame.expressions[result.index()] = Some(value.clone()));
            }
            Statement::Kill => {
                return Err(self.cannot(span, "`discard`, as it shades vertices and not pixels"));
            }
            _ => return Err(self.cannot(span, "run this statement")),
        }
        Ok(Flow::Next)
    }

    /// The second arm is the one for when the condition holds.
    fn both_arms(
        &mut self,
        frame: &mut Frame<'a>,
        condition: &[Number],
        arms: [&Block; 2],
        span: Span,
    ) -> Result<Flow, Fault> {
        let before = (self.variables.clone(), frame.returned.clone());
        let first_flow = self.block(frame, arms[0])?;
        let first = (
            std::mem::replace(&mut self.variables, before.0),
            std::mem::replace(&mut frame.returned, before.1),
        );
        let flows = [first_flow, self.block(frame, arms[1])?];
        if flows.iter().any(|flow| matches!(flow, Flow::Break | Flow::Continue)) {
            return Err(self.cannot(span, UNFIXED_LOOP));
        }
        for (second, first) in self.variables.iter_mut().zip(first.0) {
            *second = first.or(second, condition, self.graph);
        }
        let never = self.graph.number(0.0);
        frame.returned = match (first.1, frame.returned.take()) {
            (Some(a), Some(b)) => {
                Some((a.0.or(&b.0, condition, self.graph), self.graph.select(&a.1, &b.1, condition)))
            }
            (Some((value, truth)), None) => Some((value, self.graph.select(&truth, &never, condition))),
            (None, Some((value, truth))) => Some((value, self.graph.select(&never, &truth, condition))),
            (None, None) => None,
        };
        Ok(if flows == [Flow::Return; 2] { Flow::Return } else { Flow::Next })
    }

    fn count_step(&mut self, span: Span) -> Result<(), Fault> {
        self.steps += 1;
        let is_too_much = self.steps > MOST_STEPS || self.graph.nodes.len() > MOST_NODES;
        if is_too_much {
            Err(self.cannot(span, "hold this much work, once loops are unrolled"))
        } else {
            Ok(())
        }
    }

    fn cannot(&self, span: Span, what: &str) -> Fault {
        (self.code.line(span), format!("the PS2 path cannot {what}"))
    }
}

const UNFIXED_LOOP: &str = "run a loop whose count is not fixed";

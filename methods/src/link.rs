//! Connects a chain's fragments by name, and drops those that nothing needs.

use std::collections::{BTreeMap, BTreeSet};

use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};
use naga::{Block, Function, Handle, Module, Scalar, Span, Statement, Type, TypeInner};

use crate::built_in::FRAGMENTS;
use crate::error::{Fault, choices};
use crate::header::{Header, Link, OwnCode};

const LARGEST_VALUE: u32 = 16 * 1024;

/// What every chain is given, with the types.
pub(crate) const INPUTS: [(&str, &str); 14] = [
    ("object_position", "vec3f"),
    ("object_normal", "vec3f"),
    ("position", "vec3f"),
    ("normal", "vec3f"),
    ("surface", "vec3f"),
    ("rib_centre", "vec3f"),
    ("rib_scale", "f32"),
    ("light_directions", "mat3x3f"),
    ("light_colours", "mat3x3f"),
    ("ambient", "vec3f"),
    ("eye", "vec3f"),
    ("eye_axes", "mat3x3f"),
    ("form_centre", "vec3f"),
    ("form_radius", "f32"),
];

/// A method's WGSL, with the library fragments that it names.
#[derive(Debug)]
pub(crate) struct Code {
    pub(crate) text: String,
    pub(crate) module: Module,
    pub(crate) info: ModuleInfo,
    /// How much of the text is the method's own.
    own_bytes: usize,
    /// Where a fault with no place of its own is reported.
    pub(crate) chain_line: usize,
}

/// A fragment in a chain.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub(crate) name: String,
    pub(crate) function: Handle<Function>,
    /// Names and types.
    pub(crate) inputs: Vec<(String, String)>,
    pub(crate) outputs: Vec<(String, String)>,
    pub(crate) returns_struct: bool,
    pub(crate) own_code: Option<OwnCode>,
}

/// The type of everything that is known by name so far.
pub(crate) type Scope = BTreeMap<String, String>;

impl Code {
    pub(crate) fn parse(own: &str, header: &Header) -> Result<Self, Fault> {
        let chain_line = header.chain.first().map_or(1, |link| link.line);
        let line_in = |text: &str, span: Option<Span>| line_of(text, own.len(), span).unwrap_or(chain_line);
        let parse = |text: &str| {
            naga::front::wgsl::parse_str(text).map_err(|error| {
                (line_in(text, error.labels().next().map(|(span, _)| span)), error.message().to_owned())
            })
        };
        let alone = parse(own)?;
        check_items(&alone).map_err(|(span, cause)| (line_in(own, span), cause))?;
        let links = || header.chain.iter().chain(&header.pixel).chain(&header.finish);
        let is_wanted = |name: &str| links().any(|it| it.fragment == name) && find(&alone, name).is_none();
        let library = FRAGMENTS.iter().filter(|(name, _)| is_wanted(name)).map(|&(_, text)| text);
        let text = [own].into_iter().chain(library).collect::<Vec<_>>().join("\n");
        let module = parse(&text)?;
        let info = Validator::new(ValidationFlags::all(), Capabilities::empty()).validate(&module).map_err(
            |error| {
                let causes =
                    std::iter::successors(Some(error.as_inner() as &dyn std::error::Error), |it| it.source());
                let cause = causes.last().map(ToString::to_string).unwrap_or_default();
                (line_in(&text, error.spans().last().map(|&(span, _)| span)), cause)
            },
        )?;
        Ok(Self { text, module, info, own_bytes: own.len(), chain_line })
    }

    /// The functions that have a loop, or call one that has.
    pub(crate) fn looping(&self) -> BTreeSet<Handle<Function>> {
        let mut looping = BTreeSet::new();
        // naga puts a function before its callers.
        for (handle, function) in self.module.functions.iter() {
            if has_loop(&function.body, &looping) {
                looping.insert(handle);
            }
        }
        looping
    }

    pub(crate) fn line(&self, span: Span) -> usize {
        line_of(&self.text, self.own_bytes, Some(span)).unwrap_or(self.chain_line)
    }

    /// Checks a fragment's inputs against the scope, and adds its outputs.
    pub(crate) fn step(&self, link: &Link, scope: &mut Scope) -> Result<Step, Fault> {
        let Link { line, fragment: name, output } = link;
        let handle = find(&self.module, name).ok_or_else(|| {
            let own = self.module.functions.iter().filter_map(|(_, function)| function.name.as_deref());
            let known: BTreeSet<&str> = own.chain(FRAGMENTS.iter().map(|&(name, _)| name)).collect();
            (*line, format!("there is no fragment `{name}`; {}", choices(name, known)))
        })?;
        let function = &self.module.functions[handle];
        let mut inputs = Vec::new();
        for (index, argument) in (0..).zip(&function.arguments) {
            let (input, wanted) = (argument.name.clone().unwrap_or_default(), self.type_name(argument.ty));
            let cause = match scope.get(&input) {
                Some(given) if *given == wanted => {
                    inputs.push((input, wanted));
                    continue;
                }
                Some(given) => format!("`{name}` takes `{input}` as `{wanted}`, but it is `{given}`"),
                None => {
                    let known = choices(&input, scope.keys().map(String::as_str));
                    format!("nothing before `{name}` gives its input `{input}`; {known}")
                }
            };
            let is_argument =
                |(_, it): &(_, &naga::Expression)| **it == naga::Expression::FunctionArgument(index);
            let span = function
                .expressions
                .iter()
                .find(is_argument)
                .map(|(it, _)| function.expressions.get_span(it));
            return Err((line_of(&self.text, self.own_bytes, span).unwrap_or(*line), cause));
        }
        let result = function.result.as_ref().ok_or_else(|| (*line, format!("`{name}` returns nothing")))?.ty;
        let (outputs, returns_struct) = match (&self.module.types[result].inner, output) {
            (TypeInner::Struct { .. }, Some(_)) => {
                return Err((
                    *line,
                    format!("`{name}` returns a struct, whose members already name its outputs"),
                ));
            }
            (TypeInner::Struct { members, .. }, None) => (
                members
                    .iter()
                    .map(|it| (it.name.clone().unwrap_or_default(), self.type_name(it.ty)))
                    .collect(),
                true,
            ),
            _ => (vec![(output.as_ref().unwrap_or(name).clone(), self.type_name(result))], false),
        };
        scope.extend(outputs.iter().cloned());
        Ok(Step { name: name.clone(), function: handle, inputs, outputs, returns_struct, own_code: None })
    }

    /// The steps that the picture needs, in order.
    pub(crate) fn link(&self, header: &Header) -> Result<Vec<Step>, Fault> {
        let Some(last) = header.chain.last() else {
            return Err((1, "a method needs a line such as `//! chain: facing, light, paint`".to_owned()));
        };
        let mut scope = scope(header, &INPUTS)?;
        let mut steps =
            header.chain.iter().map(|link| self.step(link, &mut scope)).collect::<Result<Vec<_>, _>>()?;
        let results = [("position", "vec3f"), ("colour", "vec3f"), ("uv", "vec2f")];
        let results = &results[..2 + usize::from(header.texture.is_some())];
        check_results(&scope, results, last)?;
        for code in &header.own_code {
            let mut owners = steps.iter_mut().filter(|step| step.name == code.fragment).peekable();
            owners.peek().ok_or_else(|| (code.line, format!("`{}` is not in the chain", code.fragment)))?;
            owners.for_each(|step| step.own_code = Some(code.clone()));
        }
        Ok(needed_for(steps, results.iter().map(|&(name, _)| name)))
    }

    fn type_name(&self, handle: Handle<Type>) -> String {
        let ty = &self.module.types[handle];
        match ty.inner {
            TypeInner::Scalar(Scalar::F32) => "f32".to_owned(),
            TypeInner::Vector { size, scalar: Scalar::F32 } => format!("vec{}f", size as u8),
            TypeInner::Matrix { columns, rows, scalar: Scalar::F32 } => {
                format!("mat{}x{}f", columns as u8, rows as u8)
            }
            _ => naga::common::wgsl::TypeContext::type_to_string(&self.module.to_ctx(), handle),
        }
    }
}

/// Checks that a chain, which ends at `last`, has given these names with these types.
pub(crate) fn check_results(scope: &Scope, results: &[(&str, &str)], last: &Link) -> Result<(), Fault> {
    results.iter().try_for_each(|(name, wanted)| match scope.get(*name) {
        Some(given) if given == wanted => Ok(()),
        Some(given) => Err((last.line, format!("`{name}` must be `{wanted}`, but it is `{given}`"))),
        None => {
            let hint = format!("return it in a struct, or name a result as in `{} -> {name}`", last.fragment);
            Err((last.line, format!("no fragment gives `{name}`; {hint}")))
        }
    })
}

/// Drops the steps that these results do not depend on.
pub(crate) fn needed_for<'a>(mut steps: Vec<Step>, results: impl IntoIterator<Item = &'a str>) -> Vec<Step> {
    let mut needed: BTreeSet<String> = results.into_iter().map(str::to_owned).collect();
    steps.reverse();
    steps.retain(|step| {
        let is_needed = step.outputs.iter().filter(|(name, _)| needed.remove(name)).count() > 0;
        needed.extend(step.inputs.iter().filter(|_| is_needed).map(|(name, _)| name.clone()));
        is_needed
    });
    steps.reverse();
    steps
}

/// The inputs and the parameters.
pub(crate) fn scope(header: &Header, inputs: &[(&str, &str)]) -> Result<Scope, Fault> {
    let mut scope: Scope = inputs.iter().map(|&(name, ty)| (name.to_owned(), ty.to_owned())).collect();
    for (parameter, &line) in header.parameters.iter().zip(&header.parameter_lines) {
        let ty = if parameter.count() == 1 { "f32" } else { "vec3f" };
        if scope.insert(parameter.name.clone(), ty.to_owned()).is_some() {
            return Err((line, format!("there is already an input called `{}`", parameter.name)));
        }
    }
    Ok(scope)
}

fn has_loop(block: &Block, looping: &BTreeSet<Handle<Function>>) -> bool {
    block.iter().any(|statement| match statement {
        Statement::Loop { .. } => true,
        Statement::Call { function, .. } => looping.contains(function),
        Statement::Block(inner) => has_loop(inner, looping),
        Statement::If { accept, reject, .. } => has_loop(accept, looping) || has_loop(reject, looping),
        Statement::Switch { cases, .. } => cases.iter().any(|case| has_loop(&case.body, looping)),
        _ => false,
    })
}

fn find(module: &Module, name: &str) -> Option<Handle<Function>> {
    module
        .functions
        .iter()
        .find(|(_, function)| function.name.as_deref() == Some(name))
        .map(|(handle, _)| handle)
}

fn line_of(text: &str, own_bytes: usize, span: Option<Span>) -> Option<usize> {
    let start = span?.to_range()?.start;
    (start <= own_bytes).then(|| 1 + text.as_bytes()[..start].iter().filter(|&&byte| byte == b'\n').count())
}

/// A method's code shares a module with ours, and gets all that it uses as arguments.
fn check_items(module: &Module) -> Result<(), (Option<Span>, String)> {
    let variables = module.global_variables.iter().map(|(it, _)| module.global_variables.get_span(it));
    if let Some(span) =
        variables.chain(module.overrides.iter().map(|(it, _)| module.overrides.get_span(it))).next()
    {
        return Err((
            Some(span),
            "a method has no global variables; declare a `//! param`, or a `const`".to_owned(),
        ));
    }
    if let Some(entry) = module.entry_points.first() {
        return Err((
            None,
            format!("`{}` is an entry point, but a fragment is a plain function", entry.name),
        ));
    }
    let is_large = |ty: &Type| ty.inner.try_size(module.to_ctx()).is_none_or(|bytes| bytes > LARGEST_VALUE);
    if let Some((handle, _)) = module.types.iter().find(|(_, ty)| is_large(ty)) {
        let cause = format!("an array or a struct can be at most {} KB", LARGEST_VALUE / 1024);
        return Err((Some(module.types.get_span(handle)), cause));
    }
    let functions = module.functions.iter().map(|(it, item)| (&item.name, module.functions.get_span(it)));
    let constants = module.constants.iter().map(|(it, item)| (&item.name, module.constants.get_span(it)));
    let types = module.types.iter().map(|(it, item)| (&item.name, module.types.get_span(it)));
    let is_reserved = |name: &String| name.to_lowercase().starts_with("lifeform");
    match functions.chain(constants).chain(types).find(|(name, _)| name.as_ref().is_some_and(is_reserved)) {
        Some((_, span)) => Err((Some(span), "names that start with `lifeform` are reserved".to_owned())),
        None => Ok(()),
    }
}

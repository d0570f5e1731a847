//! Integer expressions, with the operators and precedence of GNU `as`.

use super::cursor::Cursor;
use super::diagnostic::Parsed;
use super::source::Place;
use super::value::Value;

/// How many brackets and operators may be open at once.
const MAX_DEPTH: usize = 1000;

/// A token, how tightly it binds, and a function that gives nothing when there is no result.
type Operator = (&'static str, u8, fn(i128, i128) -> Option<i128>);

/// A token comes before any shorter one that it starts with. A comparison that holds is -1.
const OPERATORS: [Operator; 19] = [
    ("||", 1, |a, b| Some((a != 0 || b != 0).into())),
    ("&&", 2, |a, b| Some((a != 0 && b != 0).into())),
    ("<<", 6, |a, b| a.checked_shl(b.try_into().ok()?)),
    (">>", 6, |a, b| a.checked_shr(b.try_into().ok()?)),
    ("==", 3, |a, b| Some(-i128::from(a == b))),
    ("!=", 3, |a, b| Some(-i128::from(a != b))),
    ("<>", 3, |a, b| Some(-i128::from(a != b))),
    ("<=", 3, |a, b| Some(-i128::from(a <= b))),
    (">=", 3, |a, b| Some(-i128::from(a >= b))),
    ("<", 3, |a, b| Some(-i128::from(a < b))),
    (">", 3, |a, b| Some(-i128::from(a > b))),
    ("+", 4, i128::checked_add),
    ("-", 4, i128::checked_sub),
    ("|", 5, |a, b| Some(a | b)),
    ("&", 5, |a, b| Some(a & b)),
    ("^", 5, |a, b| Some(a ^ b)),
    ("*", 6, i128::checked_mul),
    ("/", 6, i128::checked_div),
    ("%", 6, i128::checked_rem),
];

/// Each sign is an operator whose left operand is zero.
const SIGNS: [Operator; 3] =
    [("-", 7, i128::checked_sub), ("+", 7, i128::checked_add), ("~", 7, |_, b| Some(!b))];

/// An expression whose syntax is sound. It is read again to find its value.
#[derive(Clone, Copy)]
pub(super) struct Expression<'a>(Cursor<'a>);

/// What waits for the operand that is being read.
enum Open<'a> {
    Bracket,
    Operator(Option<Value>, Place<'a>, Operator),
}

impl<'a> Expression<'a> {
    pub(super) fn parse(cursor: &mut Cursor<'a>) -> Parsed<Self> {
        let expression = Self(*cursor);
        read(cursor, &mut |_, _| Ok(None)).map(|_| expression)
    }

    pub(super) fn place(&self) -> Place<'a> {
        self.0.place()
    }

    /// The address of the statement or datum that it belongs to.
    pub(super) fn here(&self) -> Value {
        self.0.here
    }

    /// Gives nothing if `symbol` does for any name.
    pub(super) fn evaluate(mut self, symbol: Lookup<'a, '_>) -> Parsed<Option<Value>> {
        read(&mut self.0, symbol)
    }
}

type Lookup<'a, 'f> = &'f mut dyn FnMut(Place<'a>, &'a str) -> Parsed<Option<Value>>;

/// It keeps a stack of its own, so that no nesting can overflow the thread's.
fn read<'a>(cursor: &mut Cursor<'a>, symbol: Lookup<'a, '_>) -> Parsed<Option<Value>> {
    let mut open = Vec::new();
    loop {
        let place = cursor.place();
        if open.len() > MAX_DEPTH {
            return Err(place.error(format!("the expression nests more than {MAX_DEPTH} deep")));
        }
        if cursor.eat("(") {
            open.push(Open::Bracket);
            continue;
        }
        if let Some(&sign) = SIGNS.iter().find(|(token, ..)| cursor.eat(token)) {
            open.push(Open::Operator(Some(Value::plain(0)), place, sign));
            continue;
        }
        let mut value = operand(cursor, symbol)?;
        loop {
            let place = cursor.place();
            let next = OPERATORS.iter().find(|(token, ..)| cursor.eat(token));
            while let Some(&Open::Operator(left, place, operator)) = open.last()
                && next.is_none_or(|next| next.1 <= operator.1)
            {
                open.pop();
                value =
                    left.zip(value).map(|(left, right)| apply(left, place, operator, right)).transpose()?;
            }
            if let Some(&operator) = next {
                open.push(Open::Operator(value, place, operator));
                break;
            }
            if open.pop().is_none() {
                return Ok(value);
            }
            cursor.expect(")")?;
        }
    }
}

fn apply(left: Value, place: Place<'_>, (token, _, function): Operator, right: Value) -> Parsed<Value> {
    let cause = if right.number == 0 { "division by zero" } else { "the result does not fit in 128 bits" };
    let number = function(left.number, right.number).ok_or_else(|| place.error(cause))?;
    Ok(Value { number, base: left.base.combine(token, right.base) })
}

fn operand<'a>(cursor: &mut Cursor<'a>, symbol: Lookup<'a, '_>) -> Parsed<Option<Value>> {
    let place = cursor.place();
    if !cursor.peek().is_some_and(|first| first.is_ascii_digit()) {
        return match cursor.name("a number or a name")?.1 {
            "." => Ok(Some(cursor.here)),
            name => symbol(place, name),
        };
    }
    let text = cursor.word();
    let (digits, radix) = match text.as_bytes() {
        [label @ .., b'b' | b'f'] if label.iter().all(u8::is_ascii_digit) => return symbol(place, text),
        [b'0', b'x' | b'X', ..] => (&text[2..], 16),
        [b'0', b'b' | b'B', ..] => (&text[2..], 2),
        [b'0', ..] => (text, 8),
        _ => (text, 10),
    };
    let number = u128::from_str_radix(digits, radix).map_err(|_| {
        let error = place.error(format!("`{text}` is not an integer of up to 128 bits"));
        error.with_hint(
            "a number is decimal, or starts with `0x` for hexadecimal, `0b` for binary or `0` for octal",
        )
    })?;
    Ok(Some(Value::plain(number.cast_signed())))
}

//! `.if` and its kin.

use super::{Cursor, Expression, Parsed, Place, Row, Symbols, first_name};

/// An `.if` whose `.endif` is still to come.
pub(super) struct Condition<'a> {
    pub(super) place: Place<'a>,
    branch: Branch,
    has_else: bool,
    /// How many conditions are open within the hidden rows.
    hidden: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Branch {
    Awaited,
    Current,
    Past,
}

/// Whether a row is to be read. Every row must pass through here in turn.
pub(super) fn shows(conditions: &mut [Condition<'_>], row: &Row<'_>) -> bool {
    let Some(condition) = conditions.last_mut().filter(|condition| condition.branch != Branch::Current)
    else {
        return true;
    };
    match (first_name(row).1.to_ascii_lowercase().as_str(), condition.hidden) {
        (".else" | ".elseif" | ".endif", 0) => return true,
        (".endif", _) => condition.hidden -= 1,
        (name, _) => condition.hidden += usize::from(name.starts_with(".if")),
    }
    false
}

/// Acts on a statement if it is part of a condition.
pub(super) fn statement<'a>(
    conditions: &mut Vec<Condition<'a>>,
    place: Place<'a>,
    name: &str,
    cursor: &mut Cursor<'a>,
    symbols: &mut Symbols<'a>,
) -> Parsed<bool> {
    let test = match name {
        ".else" | ".endif" => None,
        ".elseif" => Some(""),
        _ => {
            let Some(test) = name.strip_prefix(".if") else { return Ok(false) };
            conditions.push(Condition { place, branch: Branch::Awaited, has_else: false, hidden: 0 });
            Some(test)
        }
    };
    let condition =
        conditions.last_mut().ok_or_else(|| place.error(format!("`{name}` has no `.if` before it")))?;
    if name == ".endif" {
        conditions.pop();
        return Ok(true);
    }
    // If the test is faulty, no branch is taken.
    let is_awaited = std::mem::replace(&mut condition.branch, Branch::Past) == Branch::Awaited;
    if condition.has_else {
        return Err(place.error(format!("`{name}` comes after this condition's `.else`")));
    }
    condition.has_else = test.is_none();
    if is_awaited {
        let is_taken = test.map_or(Ok(true), |test| holds(place, test, cursor, symbols))?;
        condition.branch = if is_taken { Branch::Current } else { Branch::Awaited };
    } else if test.is_some() {
        cursor.remainder();
    }
    Ok(true)
}

/// `test` is what follows `.if` in the directive's name.
fn holds<'a>(
    place: Place<'a>,
    test: &str,
    cursor: &mut Cursor<'a>,
    symbols: &mut Symbols<'a>,
) -> Parsed<bool> {
    let compare = match test {
        "def" | "ndef" | "notdef" => {
            return Ok(symbols.is_defined(cursor.name("a name")?.1) == (test == "def"));
        }
        "b" | "nb" => return Ok(cursor.remainder().is_empty() == (test == "b")),
        "c" | "nc" => {
            let both = cursor.remainder().split_once(',').ok_or_else(|| cursor.expected("`,`"))?;
            let [left, right] = [both.0, both.1].map(|text| text.trim().trim_matches(['"', '\'']));
            return Ok((left == right) == (test == "c"));
        }
        "" | "ne" => i128::ne,
        "eq" => i128::eq,
        "lt" => i128::lt,
        "le" => i128::le,
        "gt" => i128::gt,
        "ge" => i128::ge,
        _ => return Err(place.error(format!("unknown directive `.if{test}`"))),
    };
    Ok(compare(&symbols.evaluate(Expression::parse(cursor)?)?.number, &0))
}

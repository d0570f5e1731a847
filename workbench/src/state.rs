//! A VU's registers and data memory as JSON, with every value a hexadecimal string.

use lifeform_vu::{DATA_QWORDS, Qword, Registers, Vu};
use serde_json::{Map, Value};

/// What `vu run` prints beside the state, so that its output can be the next run's input.
const RESULT_KEYS: [&str; 6] = ["cycles", "pairs", "stalls", "kicks", "kicks_omitted", "pairs_per_second"];
const TOP_BITS: u32 = DATA_QWORDS.ilog2();
/// More than `vu run` prints, with every packet that it lists.
const LONGEST_TEXT: usize = 16 << 20;
const MOST_PROBLEMS: usize = 20;

/// Why a text is not a state. It displays each problem on a line of its own.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .0.join("\n"))]
pub struct StateError(Vec<String>);

impl StateError {
    /// What is wrong with the text, or with each entry, such as `vi03` or `mem.14.x`. There is at least one.
    pub fn problems(&self) -> &[String] {
        &self.0
    }
}

/// Sets the registers and quadwords that `json` names, and leaves the others, and any `null` field.
///
/// ```
/// let mut vu = lifeform_vu::Vu::default();
/// lifeform_workbench::read_state(r#"{"vi01": "00ff", "mem": {"3": ["1", "2", "3", "4"]}}"#, &mut vu)?;
/// assert_eq!((vu.registers().vi[1], vu.data()[3]), (255, [1, 2, 3, 4]));
/// assert!(lifeform_workbench::write_state(&vu).contains(r#""vi01": "00ff""#));
/// # Ok::<(), lifeform_workbench::StateError>(())
/// ```
///
/// # Errors
///
/// With each unknown key or unfit value, up to twenty. `vu` is then unchanged.
pub fn read_state(json: &str, vu: &mut Vu) -> Result<(), StateError> {
    if json.len() > LONGEST_TEXT {
        return Err(StateError(vec![format!("a state can be at most {} MiB long", LONGEST_TEXT >> 20)]));
    }
    let entries: Map<String, Value> = serde_json::from_str(json)
        .map_err(|error| StateError(vec![format!("a state is a JSON object: {error}")]))?;
    let (mut registers, mut data, (mut top, mut itop)) = (vu.registers(), *vu.data(), vu.top());
    let mut problems = Vec::new();
    for (key, value) in &entries {
        let outcome = match (key.as_str(), value) {
            ("mem", Value::Object(memory)) => {
                let unfit = memory.iter().filter_map(|(at, value)| read_memory(at, value, &mut data).err());
                problems.extend(unfit.take(MOST_PROBLEMS));
                Ok(())
            }
            ("mem", _) => {
                Err(entry(key, "must be an object from decimal quadword addresses to lists of four words"))
            }
            ("top", _) => number(key, value, TOP_BITS).map(|number| top = number as u16),
            ("itop", _) => number(key, value, TOP_BITS).map(|number| itop = number as u16),
            (key, _) if RESULT_KEYS.contains(&key) => Ok(()),
            _ => read_register(key, value, &mut registers),
        };
        problems.extend(outcome.err());
        if problems.len() >= MOST_PROBLEMS {
            problems.truncate(MOST_PROBLEMS);
            break;
        }
    }
    if !problems.is_empty() {
        return Err(StateError(problems));
    }
    vu.set_registers(&registers);
    vu.set_top(top, itop);
    *vu.data_mut() = data;
    Ok(())
}

/// Every register and every quadword, in the form that [`read_state`] takes.
pub fn write_state(vu: &Vu) -> String {
    format!("{:#}\n", state_as_json(vu))
}

/// What [`write_state`] writes.
pub fn state_as_json(vu: &Vu) -> Value {
    let (registers, (top, itop)) = (vu.registers(), vu.top());
    let vf = registers.vf.iter().enumerate().skip(1).map(|(n, &value)| (format!("vf{n:02}"), words(value)));
    let vi = registers.vi.iter().enumerate().skip(1).map(|(n, &value)| (format!("vi{n:02}"), hex(value, 4)));
    let memory = vu.data().iter().enumerate().map(|(at, &qword)| (at.to_string(), words(qword)));
    let named = [
        ("acc", words(registers.acc)),
        ("q", hex(registers.q, 8)),
        ("p", hex(registers.p, 8)),
        ("i", hex(registers.i, 8)),
        ("r", hex(registers.r, 8)),
        ("mac", hex(registers.mac, 4)),
        ("status", hex(registers.status, 3)),
        ("clip", hex(registers.clip, 6)),
        ("top", hex(top, 3)),
        ("itop", hex(itop, 3)),
        ("mem", memory.collect()),
    ];
    vf.chain(vi).chain(named.map(|(key, value)| (key.to_owned(), value))).collect()
}

/// In decimal, the value that arithmetic takes a word to have. A VU has no denormals, infinities or NaNs.
pub fn spell_float(word: u32) -> String {
    let value = f32::from_bits(word);
    if value.is_finite() {
        return format!("{:?}", if value.is_subnormal() { 0_f32.copysign(value) } else { value });
    }
    let half = f32::from_bits(word - f32::MIN_POSITIVE.to_bits());
    format!("{:.7e}", 2.0 * f64::from(half))
}

fn read_register(key: &str, value: &Value, registers: &mut Registers) -> Result<(), String> {
    let numbered = |prefix, count| (1..count).find(|n: &usize| key == format!("{prefix}{n:02}"));
    match (key, numbered("vf", registers.vf.len()), numbered("vi", registers.vi.len())) {
        (_, Some(n), _) => read_qword(key, value, &mut registers.vf[n])?,
        (_, _, Some(n)) => registers.vi[n] = number(key, value, 16)? as u16,
        ("acc", ..) => read_qword(key, value, &mut registers.acc)?,
        ("q", ..) => registers.q = number(key, value, 32)?,
        ("p", ..) => registers.p = number(key, value, 32)?,
        ("i", ..) => registers.i = number(key, value, 32)?,
        ("r", ..) => registers.r = number(key, value, 32)?,
        ("mac", ..) => registers.mac = number(key, value, 16)? as u16,
        ("status", ..) => registers.status = number(key, value, 12)? as u16,
        ("clip", ..) => registers.clip = number(key, value, 24)?,
        ("vf00" | "vi00", ..) => return Err(entry(key, "is a constant, and cannot be set")),
        _ => {
            let known = "vf01 to vf31, vi01 to vi15, acc, q, p, i, r, mac, status, clip, top, itop and mem";
            return Err(entry(key, format!("is not a state key; the keys are {known}")));
        }
    }
    Ok(())
}

fn read_memory(address: &str, value: &Value, data: &mut [Qword]) -> Result<(), String> {
    let key = format!("mem.{address}");
    let qword = address.parse().ok().and_then(|at: usize| data.get_mut(at));
    let unfit = || entry(&key, format!("is not a decimal address from 0 to {}", DATA_QWORDS - 1));
    read_qword(&key, value, qword.ok_or_else(unfit)?)
}

fn read_qword(key: &str, value: &Value, qword: &mut Qword) -> Result<(), String> {
    let fields = value.as_array().filter(|fields| fields.len() == qword.len());
    let fields = fields.ok_or_else(|| entry(key, "must be a list of four words: x, y, z and w"))?;
    for ((word, field), letter) in qword.iter_mut().zip(fields).zip("xyzw".chars()) {
        if !field.is_null() {
            *word = number(&format!("{key}.{letter}"), field, 32)?;
        }
    }
    Ok(())
}

fn number(key: &str, value: &Value, bits: u32) -> Result<u32, String> {
    let largest = u32::MAX >> (u32::BITS - bits);
    let digits = value.as_str().map(|text| text.strip_prefix("0x").unwrap_or(text));
    let number = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
    number.filter(|&number| number <= largest).ok_or_else(|| {
        entry(
            key,
            format!(
                "must be a hexadecimal string from \"0\" to \"{largest:x}\", not {value:.40}",
                value = value.to_string()
            ),
        )
    })
}

fn entry(key: &str, problem: impl std::fmt::Display) -> String {
    format!("`{:.40}` {problem}", key.escape_debug().to_string())
}

fn words(qword: Qword) -> Value {
    qword.into_iter().map(|word| hex(word, 8)).collect()
}

fn hex(number: impl Into<u32>, digits: usize) -> Value {
    format!("{:0digits$x}", number.into()).into()
}

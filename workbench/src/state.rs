//! A VU's registers and data memory as JSON, with every value a hexadecimal string.

use lifeform_vu::{DATA_QWORDS, Qword, Registers, Vu};
use serde_json::{Map, Value};

/// What `vu run` prints beside the state, so that its output can be the next run's input.
const RESULT_KEYS: [&str; 6] = ["cycles", "pairs", "stalls", "kicks", "kicks_omitted", "pairs_per_second"];
const TOP_BITS: u32 = DATA_QWORDS.ilog2();

/// Why a text is not a state.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StateError {
    /// It is not a JSON object.
    #[error("a state is a JSON object: {0}")]
    Syntax(String),
    /// One entry is wrong.
    #[error("`{key}` {problem}")]
    Entry {
        /// The entry, as in `vi03`, `vf01.y` or `mem.14.x`.
        key: String,
        /// What is wrong with it.
        problem: String,
    },
}

/// Sets the registers and quadwords that `json` names, and leaves the others, and any `null` field.
///
/// ```
/// let mut vu = lifeform_vu::Vu::default();
/// lifeform_workbench::read_state(r#"{"vi01": "00ff", "mem": {"3": ["1", "2", "3", "4"]}}"#, &mut vu)?;
/// assert_eq!((vu.registers().vi[1], vu.data()[3]), (255, [1, 2, 3, 4]));
/// assert_eq!(lifeform_workbench::write_state(&vu)["mem"]["3"][1], "00000002");
/// # Ok::<(), lifeform_workbench::StateError>(())
/// ```
///
/// # Errors
///
/// At the first unknown key or unfit value. `vu` is then unchanged.
pub fn read_state(json: &str, vu: &mut Vu) -> Result<(), StateError> {
    let entries: Map<String, Value> =
        serde_json::from_str(json).map_err(|error| StateError::Syntax(error.to_string()))?;
    let (mut registers, mut data, (mut top, mut itop)) = (vu.registers(), *vu.data(), vu.top());
    for (key, value) in &entries {
        match key.as_str() {
            "mem" => read_memory(value, &mut data)?,
            "top" => top = number(key, value, TOP_BITS)? as u16,
            "itop" => itop = number(key, value, TOP_BITS)? as u16,
            key if RESULT_KEYS.contains(&key) => {}
            _ => read_register(key, value, &mut registers)?,
        }
    }
    vu.set_registers(&registers);
    vu.set_top(top, itop);
    *vu.data_mut() = data;
    Ok(())
}

/// Every register and every quadword, in the form that [`read_state`] takes.
pub fn write_state(vu: &Vu) -> Value {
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

fn read_register(key: &str, value: &Value, registers: &mut Registers) -> Result<(), StateError> {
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

fn read_memory(value: &Value, data: &mut [Qword]) -> Result<(), StateError> {
    let wanted = "must be an object from decimal quadword addresses to lists of four words";
    for (address, value) in value.as_object().ok_or_else(|| entry("mem", wanted))? {
        let key = format!("mem.{address}");
        let qword = address.parse().ok().and_then(|at: usize| data.get_mut(at));
        let unfit = || entry(&key, format!("is not a decimal address from 0 to {}", DATA_QWORDS - 1));
        read_qword(&key, value, qword.ok_or_else(unfit)?)?;
    }
    Ok(())
}

fn read_qword(key: &str, value: &Value, qword: &mut Qword) -> Result<(), StateError> {
    let fields = value.as_array().filter(|fields| fields.len() == qword.len());
    let fields = fields.ok_or_else(|| entry(key, "must be a list of four words: x, y, z and w"))?;
    for ((word, field), letter) in qword.iter_mut().zip(fields).zip("xyzw".chars()) {
        if !field.is_null() {
            *word = number(&format!("{key}.{letter}"), field, 32)?;
        }
    }
    Ok(())
}

fn number(key: &str, value: &Value, bits: u32) -> Result<u32, StateError> {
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

fn entry(key: &str, problem: impl Into<String>) -> StateError {
    StateError::Entry { key: key.escape_debug().to_string(), problem: problem.into() }
}

fn words(qword: Qword) -> Value {
    qword.into_iter().map(|word| hex(word, 8)).collect()
}

fn hex(number: impl Into<u32>, digits: usize) -> Value {
    format!("{:0digits$x}", number.into()).into()
}

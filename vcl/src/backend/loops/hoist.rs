//! Takes out of a loop the instructions that give the same result every time.
//!
//! Each costs a register for the whole loop, so the planner is offered a choice.

use lifeform_vu::isa::LowerOp;

use super::body::Body;
use super::shape::Loop;
use crate::backend::effects::Touch;
use crate::backend::op::{Op, Role};
use crate::register::{Register, Registers, each_lane};

/// From the one that hoists least.
pub(super) fn bodies(shape: &Loop, registers: &Registers) -> Vec<Body> {
    let inputs = invariant_inputs(shape);
    let with = |is_wanted: &dyn Fn(usize, &Op) -> bool| {
        let mut body = hoist(shape, &inputs, is_wanted, registers);
        body.balance();
        body
    };
    let all_upper = with(&|_, op| op.is_upper() || is_loi(op));
    // Only as many lower instructions as leave some of their slots free.
    let [upper, lower] = all_upper.slots();
    let movable =
        (0..shape.ops.len()).filter(|it| inputs[*it].is_some() && all_upper.origins.contains(&Some(*it)));
    let enough: Vec<usize> = movable.take((lower - upper * 15 / 16).max(0) as usize).collect();
    let mut bodies: Vec<Body> = Vec::new();
    for body in [
        with(&|_, _| false),
        with(&|_, op| is_loi(op)),
        all_upper,
        with(&|index, op| op.is_upper() || is_loi(op) || enough.contains(&index)),
        with(&|_, op| !op.is_upper()),
        with(&|_, _| true),
    ] {
        if bodies.iter().all(|other| other.origins != body.origins) {
            bodies.push(body);
        }
    }
    bodies.sort_by_key(|body| body.hoisted.len());
    bodies
}

/// For each instruction that can be hoisted, those whose results it reads.
fn invariant_inputs(shape: &Loop) -> Vec<Option<Vec<usize>>> {
    let ops = &shape.ops;
    let writes: Vec<_> = ops.iter().map(Op::writes).collect();
    let writers = |touch: Touch| {
        let writes = &writes;
        (0..ops.len()).filter(move |&index| writes[index].iter().any(|write| write.meets(&touch)))
    };
    let mut inputs: Vec<Option<Vec<usize>>> = Vec::new();
    for (index, op) in ops.iter().enumerate() {
        let is_only_writer = |write: &Touch| {
            let is_alike =
                |other: usize| other == index || (is_loi(op) && ops[other].code.value == op.code.value);
            !shape.live_in.meets(write) && (writers(*write).all(is_alike) || is_unread(shape, index, write))
        };
        let is_aliased = shape.aliases.iter().any(|alias| alias.first == index || alias.second == index);
        let can_move = op.role == Role::Plain && !op.has_side_effect() && !is_aliased;
        let fields = op
            .reads()
            .into_iter()
            .flat_map(|read| each_lane(read.lanes).map(move |(_, lanes)| Touch { lanes, ..read }));
        let sources = fields.filter(|&field| writers(field).next().is_some()).map(|field| {
            let source = writers(field).take_while(|&writer| writer < index).last()?;
            // A `loi` can be repeated outside, whatever else the loop loads.
            let can_repeat = is_loi(&ops[source]) && !shape.live_in.meets(&field);
            (inputs[source].is_some() || can_repeat).then_some(source)
        });
        let sources: Option<Vec<usize>> = sources.collect();
        inputs.push(sources.filter(|_| can_move && writes[index].iter().all(is_only_writer)));
    }
    inputs
}

/// Whether these are flags that nothing looks at.
fn is_unread(shape: &Loop, writer: usize, write: &Touch) -> bool {
    let touches = |touches: &[Touch]| touches.iter().any(|touch| touch.meets(write));
    let next = shape.ops[writer + 1..].iter().find(|op| touches(&op.reads()) || touches(&op.writes()));
    let is_read =
        next.map_or(shape.live_out.meets(write), |op| touches(&op.reads()) || op.role == Role::Guarded);
    write.register == Register::STICKY || (write.register == Register::MAC && !is_read)
}

fn hoist(
    shape: &Loop,
    inputs: &[Option<Vec<usize>>],
    is_wanted: &dyn Fn(usize, &Op) -> bool,
    registers: &Registers,
) -> Body {
    let ops = &shape.ops;
    let mut is_outside: Vec<bool> =
        (0..ops.len()).map(|index| inputs[index].is_some() && is_wanted(index, &ops[index])).collect();
    for index in (0..ops.len()).rev() {
        if is_outside[index] {
            inputs[index].iter().flatten().for_each(|&source| is_outside[source] = true);
        }
    }
    let hoisted = (0..ops.len()).filter(|&index| is_outside[index]).map(|index| ops[index].clone()).collect();
    let is_still_read = |loi: usize| {
        let mut later = (loi + 1..ops.len()).filter(|&index| !is_outside[index] || is_loi(&ops[index]));
        let next = later.find(|&index| {
            is_loi(&ops[index]) || ops[index].reads().iter().any(|it| it.register == Register::I)
        });
        next.map_or(shape.live_out.lanes(Register::I) != 0, |index| !is_loi(&ops[index]))
    };
    let stays = |&index: &usize| !is_outside[index] || (inputs[index].is_none() && is_still_read(index));
    let kept: Vec<usize> = (0..ops.len()).filter(stays).collect();
    Body {
        hoisted,
        ops: kept.iter().map(|&index| ops[index].clone()).collect(),
        origins: kept.into_iter().map(Some).collect(),
        registers: registers.clone(),
    }
}

fn is_loi(op: &Op) -> bool {
    op.lower_operation() == Some(LowerOp::LoadI)
}

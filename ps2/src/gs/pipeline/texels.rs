//! The pipeline's reading of a texture. The two columns and the two rows that a bilinear sample needs
//! share a word, so they are wrapped and placed together.

use super::lanes::{Channels, Input, Lanes, Machine, widen_rgb};
use super::recipe::{BOTH_HALVES, Number, WRAPS};
use super::shape::TextureShape;
use crate::gs::Filter;
use crate::gs::layout::{Order, PAGE_WORDS};
use crate::gs::pixel::RGB_BITS;
use crate::gs::places::Term;
use crate::gs::sampler::{MAX_TEXTURE_SIDE, SUBTEXELS};

const SUBTEXELS_LOG2: u32 = SUBTEXELS.ilog2();

#[inline(always)]
pub(super) fn sample<L: Lanes>(machine: &impl Machine<Lanes = L>, shape: TextureShape) -> Channels<L> {
    let (order, is_bilinear) = (shape.order, matches!(shape.filter, Filter::Bilinear));
    let (mut u, mut v) = (machine.input(Input::U), machine.input(Input::V));
    if is_bilinear {
        (u, v) = (from_centre(u), from_centre(v));
    }
    let (columns, rows) = (wrap(machine, u, WRAPS[0], is_bilinear), wrap(machine, v, WRAPS[1], is_bilinear));
    // The cells of a row of 4-bit texels outnumber what a half can count.
    let [left, right] = spread_pair(columns, order.across(), is_bilinear && !matches!(order, Order::Nibbles));
    let [upper, lower] = spread_pair(rows, order.down(), is_bilinear);
    let pages =
        rows.right_unsigned16(order.page_size()[1].ilog2()).mul16(machine.number(Number::PagesAcross));
    let upper = Row::new(machine, order, pages.keep(0xffff), upper);
    if !is_bilinear {
        return upper.texel(machine, shape, left);
    }
    let lower = Row::new(machine, order, pages.right_unsigned(16), lower);

    let across = u.keep(SUBTEXELS as u32 - 1).in_both_halves();
    let down = v.keep(SUBTEXELS as u32 - 1).in_both_halves();
    let upper = mix(upper.texel(machine, shape, left), upper.texel(machine, shape, right), across);
    let lower = mix(lower.texel(machine, shape, left), lower.texel(machine, shape, right), across);
    let sum = mix(upper, lower, down);
    Channels {
        red_blue: sum.red_blue.right_unsigned16(2 * SUBTEXELS_LOG2),
        green_alpha: sum.green_alpha.right_unsigned16(2 * SUBTEXELS_LOG2),
    }
}

/// Takes off half a texel, without wrapping.
#[inline(always)]
fn from_centre<L: Lanes>(position: L) -> L {
    const HALF: i32 = SUBTEXELS / 2;
    position.max(position.constant((i32::MIN + HALF) as u32)).add(position.constant(-HALF as u32))
}

/// The texel at a position in the low half, and if asked the next in the high half.
#[inline(always)]
fn wrap<L: Lanes>(
    machine: &impl Machine<Lanes = L>,
    position: L,
    numbers: [Number; 4],
    wants_next: bool,
) -> L {
    let (least, greatest) = (machine.number(numbers[0]), machine.number(numbers[1]));
    let texel = position.right(SUBTEXELS_LOG2);
    let mut pair = texel.max(least).min(greatest);
    if wants_next {
        pair = pair.keep(0xffff).or(texel.add(texel.constant(1)).max(least).min(greatest).left(16));
    }
    pair.and(machine.number(numbers[2])).or(machine.number(numbers[3]))
}

#[inline(always)]
fn spread_pair<L: Lanes>(pair: L, terms: &[Term], together: bool) -> [L; 2] {
    if together {
        let both = spread(pair, terms, BOTH_HALVES);
        [both.keep(0xffff), both.right_unsigned(16)]
    } else {
        [spread(pair, terms, 1), spread(pair.right_unsigned(16), terms, 1)]
    }
}

#[inline(always)]
fn spread<L: Lanes>(coordinates: L, terms: &[Term], halves: u32) -> L {
    let mut cells = shifted(coordinates, terms[0], halves);
    for &term in &terms[1..] {
        cells = cells.xor(shifted(coordinates, term, halves));
    }
    cells
}

#[inline(always)]
fn shifted<L: Lanes>(coordinates: L, (bits, left): Term, halves: u32) -> L {
    let kept = coordinates.keep(bits % u32::from(MAX_TEXTURE_SIDE) * halves);
    match left {
        0 => kept,
        1.. => kept.left(left as u32),
        _ => kept.right_unsigned(left.unsigned_abs()),
    }
}

/// As [`places::Row`](crate::gs::places::Row).
struct Row<L> {
    start: L,
    flip: L,
}

impl<L: Lanes> Row<L> {
    #[inline(always)]
    fn new(machine: &impl Machine<Lanes = L>, order: Order, pages: L, in_page: L) -> Self {
        let start = pages.left(PAGE_WORDS.ilog2() + order.cut()).add(machine.number(Number::FirstCell));
        Self { start, flip: in_page.xor(machine.number(Number::CellFlip)) }
    }

    #[inline(always)]
    fn texel(&self, machine: &impl Machine<Lanes = L>, shape: TextureShape, column: L) -> Channels<L> {
        let cells = self.start.add(column.xor(self.flip));
        let values = if matches!(shape.order, Order::Nibbles) {
            let bytes = machine.fetch(cells.right_unsigned(1), 8);
            cells.left(31).right(31).choose(bytes.right_unsigned(4), bytes)
        } else {
            machine.fetch(cells, u32::BITS >> shape.order.cut())
        };
        Channels::of(match shape.bits {
            32 => values,
            24 => values.keep(RGB_BITS).or(clear_alpha(machine, values.keep(RGB_BITS))),
            16 => {
                let is_set = values.left(16).right(31);
                widen_rgb(values)
                    .or(is_set.choose(machine.number(Number::SetAlpha), clear_alpha(machine, values)))
            }
            bits => machine.look_up(values.right_unsigned(shape.first_bit).keep((1 << bits) - 1)),
        })
    }
}

#[inline(always)]
fn clear_alpha<L: Lanes>(machine: &impl Machine<Lanes = L>, values: L) -> L {
    let is_transparent = values.equals(values.constant(0)).and(machine.number(Number::BlackIsTransparent));
    machine.number(Number::ClearAlpha).without(is_transparent)
}

/// Sixteen times the colour that is some sixteenths of the way from one to the other.
#[inline(always)]
fn mix<L: Lanes>(from: Channels<L>, to: Channels<L>, share: L) -> Channels<L> {
    let rest = share.constant(SUBTEXELS as u32 * BOTH_HALVES).sub16(share);
    Channels {
        red_blue: from.red_blue.mul16(rest).add16(to.red_blue.mul16(share)),
        green_alpha: from.green_alpha.mul16(rest).add16(to.green_alpha.mul16(share)),
    }
}

//! Winds every piece of a surface one way, and outward if it has an inside.

use crate::surface::Surface;

/// A closed piece faces outward. An open one faces as most of its area did. The answer is whether
/// every piece is closed.
pub(crate) fn turn_outward(surface: &mut Surface) -> bool {
    let joints = surface.joints();
    let mut turns: Vec<Option<bool>> = vec![None; joints.len()];
    let mut are_all_closed = true;
    for first in 0..joints.len() {
        if turns[first].is_some() {
            continue;
        }
        turns[first] = Some(false);
        let (mut piece, mut visited) = (vec![(first, false)], 0);
        let (mut is_closed, mut volume, mut kept_area) = (true, 0.0, 0.0);
        while let Some(&(index, is_turned)) = piece.get(visited) {
            visited += 1;
            let (face, sign) = (&surface.faces[index], if is_turned { -1.0 } else { 1.0 });
            volume += sign * face.area().dot(face.places[0]);
            kept_area += sign * face.area().length();
            is_closed &= joints[index].iter().all(Option::is_some);
            for joint in joints[index].iter().flatten() {
                let wanted = is_turned == joint.agrees;
                match turns[joint.face] {
                    // A one-sided surface has no outside.
                    Some(turn) => is_closed &= turn == wanted,
                    None => {
                        turns[joint.face] = Some(wanted);
                        piece.push((joint.face, wanted));
                    }
                }
            }
        }
        let is_inside_out = if is_closed { volume < 0.0 } else { kept_area < 0.0 };
        for (index, _) in piece.into_iter().filter(|&(_, is_turned)| is_turned != is_inside_out) {
            surface.faces[index].turn_over();
        }
        are_all_closed &= is_closed;
    }
    are_all_closed
}

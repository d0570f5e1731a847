//! Joins loose pieces with the least length of strut: a spanning tree, by Borůvka's method.

use glam::DVec3;

use crate::SolidError;
use crate::field::{Field, Shape};
use crate::pieces::Parting;
use crate::progress::Stage;
use crate::sets::Sets;
use crate::skin::Skin;
use crate::space::{Bounds, BoxTree, Node};

/// A grid point inside a piece. A strut that ends on one cannot miss the piece.
struct Anchor {
    place: DVec3,
    piece: u32,
    shape: u32,
}

pub(crate) fn struts(
    skin: &Skin,
    parting: &Parting,
    field: &Field,
    wall: f64,
    mut stage: Stage,
) -> Result<Vec<Shape>, SolidError> {
    let mut anchors: Vec<Anchor> = (skin.vertices.iter().zip(&parting.piece_of))
        .filter_map(|(vertex, &piece)| {
            Some(Anchor { place: vertex.root.as_dvec3(), piece: piece?, shape: vertex.shape })
        })
        .collect();
    anchors.dedup_by_key(|anchor| (anchor.place, anchor.piece));
    let tree = BoxTree::new(&anchors.iter().map(|anchor| Bounds::at(anchor.place)).collect::<Vec<_>>());

    let (mut sets, mut struts) = (Sets::new(parting.count()), Vec::new());
    while struts.len() + 1 < parting.count() {
        let groups: Vec<u32> = anchors.iter().map(|anchor| sets.find(anchor.piece)).collect();
        let sole_group = |node: &Node| {
            let mut groups = tree.items_under(node).iter().map(|&anchor| groups[anchor as usize]);
            groups.next().filter(|&first| groups.all(|group| group == first))
        };
        let sole_groups: Vec<Option<u32>> = tree.nodes().iter().map(sole_group).collect();
        // The group with the largest piece need not search, as the others will find it.
        let mut shortest: Vec<Option<(f64, usize, usize)>> = vec![None; parting.count()];
        for (from, &group) in groups.iter().enumerate() {
            if from % (1 << 14) == 0 {
                stage.report(struts.len() as f64 / parting.count() as f64)?;
            }
            if group == 0 {
                continue;
            }
            let place = anchors[from].place;
            let unless_own = |is_own: bool, gap: f64| if is_own { f64::INFINITY } else { gap };
            let found = tree.cheapest(
                shortest[group as usize].map_or(f64::INFINITY, |(gap, ..)| gap),
                |node| {
                    unless_own(sole_groups[node.index] == Some(group), node.bounds.squared_distance(place))
                },
                |to| {
                    unless_own(
                        groups[to as usize] == group,
                        anchors[to as usize].place.distance_squared(place),
                    )
                },
            );
            if let Some((gap, to)) = found {
                shortest[group as usize] = Some((gap, from, to as usize));
            }
        }
        for (_, from, to) in shortest.into_iter().flatten() {
            let (from, to) = (&anchors[from], &anchors[to]);
            if sets.join(from.piece, to.piece) {
                // A long strut has more to bear, and grows to twice the wall.
                let radius = wall / 2.0 * (from.place.distance(to.place) / (8.0 * wall)).clamp(1.0, 2.0);
                struts.push(Shape::rod(
                    from.place,
                    to.place,
                    radius,
                    field.shapes()[from.shape as usize].rib,
                ));
            }
        }
    }
    Ok(struts)
}

//! glTF 2, as JSON or as a `.glb`: the triangles of its scene, placed by their nodes.

mod accessor;
mod buffers;

use glam::{DMat3, DMat4, Mat4, Quat, Vec3};
use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked::Valid;
use gltf::json::{Index, Node, Root};

use super::{Load, Triangle, check_count, text};
use crate::MOST_TRIANGLES;
use crate::error::{MeshError, Result};
use accessor::Accessor;
use buffers::Buffers;

/// Any number of nodes may use a mesh, so the work is counted: one for each primitive, and one
/// for each sparse value.
const MOST_WORK: usize = 20 * MOST_TRIANGLES;

/// Each may take hundreds of bytes once it is read.
const MOST_VALUES: usize = 1_000_000;

pub(super) fn read(bytes: &[u8], load: Load) -> Result<Vec<Triangle>> {
    let (json, binary) = split(bytes)?;
    if json.bytes().filter(|byte| matches!(byte, b',' | b'{')).count() > MOST_VALUES {
        return Err(MeshError::too_many(MOST_VALUES, "values in its JSON"));
    }
    let root = Root::from_str(&json).map_err(|cause| MeshError::new(format!("it is not glTF 2: {cause}")))?;
    if let Some(name) = root.extensions_required.iter().find(|name| name.ends_with("_compression")) {
        return Err(MeshError::new(format!("it needs {name}; export it without compression")));
    }
    let buffers = Buffers::new(&root, binary, load);
    let mut reader = Reader { root: &root, buffers, triangles: Vec::new(), work: 0 };
    let mut is_placed = vec![false; root.nodes.len()];
    let mut waiting: Vec<_> =
        top_nodes(&root)?.into_iter().rev().map(|node| (node, DMat4::IDENTITY)).collect();
    while let Some((index, parent)) = waiting.pop() {
        let node = item(&root.nodes, index, "node")?;
        if std::mem::replace(&mut is_placed[index.value()], true) {
            return Err(MeshError::new(format!("its node {index} is in the scene twice, or inside itself")));
        }
        let matrix = parent * placement(node);
        waiting.extend(node.children.iter().flatten().rev().map(|&child| (child, matrix)));
        if let Some(mesh) = node.mesh {
            // The format ignores the place of a skinned mesh's node.
            let matrix = if node.skin.is_some() { DMat4::IDENTITY } else { matrix };
            item(&root.meshes, mesh, "mesh")?.primitives.iter().try_for_each(|it| reader.add(it, matrix))?;
        }
    }
    if root.nodes.is_empty() {
        root.meshes
            .iter()
            .flat_map(|mesh| &mesh.primitives)
            .try_for_each(|it| reader.add(it, DMat4::IDENTITY))?;
    }
    Ok(reader.triangles)
}

/// The JSON, and a `.glb`'s own buffer.
fn split(bytes: &[u8]) -> Result<(String, Option<Vec<u8>>)> {
    const HEADER_BYTES: usize = 12;
    if !bytes.starts_with(b"glTF") {
        return Ok((text(bytes)?, None));
    }
    // The crate takes the header's size from the stated length without looking.
    let length = bytes.first_chunk::<HEADER_BYTES>().and_then(|header| header.last_chunk());
    if length
        .is_none_or(|&length| !(HEADER_BYTES..=bytes.len()).contains(&(u32::from_le_bytes(length) as usize)))
    {
        return Err(MeshError::new("it is cut short, or its header is damaged"));
    }
    let glb =
        gltf::Glb::from_slice(bytes).map_err(|cause| MeshError::new(format!("it is damaged: {cause}")))?;
    Ok((String::from_utf8_lossy(&glb.json).trim_end_matches('\0').into(), glb.bin.map(Into::into)))
}

/// The nodes of the chosen scene, or of the first, or else all that have no parent.
fn top_nodes(root: &Root) -> Result<Vec<Index<Node>>> {
    if !root.scenes.is_empty() {
        return Ok(item(&root.scenes, root.scene.unwrap_or(Index::new(0)), "scene")?.nodes.clone());
    }
    let children = root.nodes.iter().flat_map(|node| node.children.iter().flatten());
    let children: std::collections::HashSet<_> = children.map(Index::value).collect();
    Ok((0..root.nodes.len())
        .filter(|node| !children.contains(node))
        .map(|node| Index::new(node as u32))
        .collect())
}

fn placement(node: &Node) -> DMat4 {
    if let Some(matrix) = &node.matrix {
        return Mat4::from_cols_array(matrix).as_dmat4();
    }
    DMat4::from_scale_rotation_translation(
        node.scale.map_or(Vec3::ONE, Vec3::from).as_dvec3(),
        node.rotation.map_or(Quat::IDENTITY, |turn| Quat::from_array(turn.0)).as_dquat().normalize(),
        node.translation.map_or(Vec3::ZERO, Vec3::from).as_dvec3(),
    )
}

fn item<'a, T>(list: &'a [T], index: Index<T>, what: &str) -> Result<&'a T> {
    let missing =
        || MeshError::new(format!("it uses {what} {index}, but has {}, counted from 0", list.len()));
    list.get(index.value()).ok_or_else(missing)
}

struct Reader<'a, 'load> {
    root: &'a Root,
    buffers: Buffers<'a, 'load>,
    triangles: Vec<Triangle>,
    work: usize,
}

impl Reader<'_, '_> {
    /// Points and lines are passed over.
    fn add(&mut self, primitive: &Primitive, matrix: DMat4) -> Result<()> {
        self.spend(1)?;
        let corners: fn(usize) -> [usize; 3] = match primitive.mode {
            Valid(Mode::Triangles) => |n| [3 * n, 3 * n + 1, 3 * n + 2],
            Valid(Mode::TriangleStrip) => |n| [n, n + 1 + n % 2, n + 2 - n % 2],
            Valid(Mode::TriangleFan) => |n| [0, n + 1, n + 2],
            _ => return Ok(()),
        };
        let attribute = |semantic| primitive.attributes.get(&Valid(semantic)).copied();
        let Some(positions) = self.open(attribute(Semantic::Positions), 3)? else { return Ok(()) };
        let normals = self.open(attribute(Semantic::Normals), 3)?;
        let indices = self.open(primitive.indices, 1)?;
        let listed = indices.as_ref().unwrap_or(&positions).count;
        let count =
            if primitive.mode == Valid(Mode::Triangles) { listed / 3 } else { listed.saturating_sub(2) };
        check_count(self.triangles.len().saturating_add(count))?;
        let axes = DMat3::from_mat4(matrix);
        let normal_matrix = axes.inverse().transpose();
        for [a, b, c] in (0..count).map(corners) {
            let mut vertices = if axes.determinant() < 0.0 { [b, a, c] } else { [a, b, c] };
            if let Some(indices) = &indices {
                vertices = indices.three(vertices)?.map(|index| index.x as usize);
            }
            let normals = normals.as_ref().map(|normals| normals.three(vertices)).transpose()?;
            self.triangles.push(Triangle {
                corners: positions.three(vertices)?.map(|corner| matrix.transform_point3(corner)),
                normals: normals.map(|normals| normals.map(|normal| normal_matrix * normal)),
            });
        }
        Ok(())
    }

    fn open(&mut self, index: Option<Index<gltf::json::Accessor>>, width: usize) -> Result<Option<Accessor>> {
        let Some(index) = index else { return Ok(None) };
        let accessor = item(&self.root.accessors, index, "accessor")?;
        self.spend(accessor.sparse.as_ref().map_or(0, |sparse| sparse.count.0 as usize))?;
        Accessor::new(accessor, index.value(), width, &mut self.buffers).map(Some)
    }

    fn spend(&mut self, work: usize) -> Result<()> {
        self.work = self.work.saturating_add(work);
        if self.work > MOST_WORK {
            Err(MeshError::new("it has too many parts; join them into one"))
        } else {
            Ok(())
        }
    }
}

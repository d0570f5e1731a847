"""Prints what trimesh, and lib3mf for 3MF, make of each file, as a JSON list."""

import json
import sys
from collections.abc import Iterable
from typing import Any

import lib3mf
import numpy as np
import trimesh

Facts = dict[str, Any]


def distinct(colours: Iterable[Iterable[int]]) -> list[str]:
    return sorted({bytes(list(colour)[:3]).hex() for colour in colours})


def colours_of(mesh: trimesh.Trimesh) -> list[str]:
    material = getattr(mesh.visual, "material", None)
    if material is not None:
        return distinct([material.main_color])
    return distinct(np.unique(mesh.visual.face_colors, axis=0)) if mesh.visual.defined else []


def read_mesh(path: str) -> tuple[trimesh.Trimesh, Facts]:
    scene = trimesh.load_scene(path, process=False)
    triangles, colours, agreement = [], set(), 1.0
    for node in scene.graph.nodes_geometry:
        matrix, name = scene.graph[node]
        mesh = scene.geometry[name]
        colours.update(colours_of(mesh))
        if not path.endswith(".stl"):
            normals = mesh.vertex_normals[mesh.faces].mean(axis=1)
            agreement = min(agreement, (normals * mesh.face_normals).sum(axis=1).min())
        triangles.append(trimesh.Trimesh(mesh.vertices, mesh.faces, process=False).apply_transform(matrix).triangles)
    soup = trimesh.triangles.to_kwargs(np.concatenate(triangles))
    return trimesh.Trimesh(**soup, process=False), {"colours": sorted(colours), "normal_agreement": agreement}


def read_3mf(path: str) -> tuple[trimesh.Trimesh, Facts]:
    model = lib3mf.get_wrapper().CreateModel()
    reader = model.QueryReader("3mf")
    reader.ReadFromFile(path)
    meshes = model.GetMeshObjects()
    meshes.MoveNext()
    mesh = meshes.GetCurrentMeshObject()
    used = {(face.ResourceID, face.PropertyIDs[0]) for face in mesh.GetAllTriangleProperties()}
    colours = [model.GetColorGroupByID(group).GetColor(index) for group, index in used]
    facts = {
        "name": mesh.GetName(),
        "in_millimetres": model.GetUnit() == lib3mf.ModelUnit.MilliMeter,
        "manifold": mesh.IsManifoldAndOriented(),
        "warnings": sorted({reader.GetWarning(index)[1] for index in range(reader.GetWarningCount())}),
        "colours": distinct((colour.Red, colour.Green, colour.Blue) for colour in colours),
    }
    vertices = [list(vertex.Coordinates) for vertex in mesh.GetVertices()]
    faces = [list(face.Indices) for face in mesh.GetTriangleIndices()]
    return trimesh.Trimesh(vertices, faces, process=False), facts


def measure(path: str) -> Facts:
    mesh, facts = read_3mf(path) if path.endswith(".3mf") else read_mesh(path)
    mesh.merge_vertices()
    return facts | {
        "triangles": len(mesh.faces),
        "watertight": mesh.is_watertight,
        "consistent": mesh.is_winding_consistent,
        "euler": mesh.euler_number,
        "volume": mesh.volume,
        "centre": mesh.center_mass.tolist(),
        "low": mesh.bounds[0].tolist(),
        "high": mesh.bounds[1].tolist(),
    }


if __name__ == "__main__":
    print(json.dumps([measure(path) for path in sys.argv[1:]]))

"""Three reference structures, built and solved once in each of the other Python solvers."""

import pycba
from anastruct import SystemElements
from Pynite import FEModel3D

STIFF = 1e9  # neither anaStruct nor PyNite has members that cannot stretch


def pycba_beam(keys):
    """The keys are those of beam-kani-fixed-ends."""
    loads = [[1, 2, 20, 2], [2, 1, 15], [2, 2, 30, 4], [3, 2, 40, 2]]
    beam = pycba.BeamAnalysis([4, 6, 4], [1, 2, 1], [-1, -1, -1, 0, -1, 0, -1, -1], loads)
    beam.analyze()
    return abs(beam.beam_results.R[0])


def anastruct_solve(keys):
    system, elements = SystemElements(), {}
    for name, member in keys["members"].items():
        ends = [keys["nodes"][node] for node in name]
        if keys["kind"] == "truss":
            system.add_truss_element(ends, EA=member["EA"])
        else:
            elements[name] = system.add_element(ends, EA=STIFF, EI=member["EI"])
    node = {name: system.find_node_id(at) for name, at in keys["nodes"].items()}
    add = {"fixed": system.add_support_fixed, "pin": system.add_support_hinged, "roller": system.add_support_roll}
    for name, support in keys["supports"].items():  # it has no settlement, which spares it a little work
        add[support if isinstance(support, str) else support["type"]](node[name])
    for load in keys["loads"]:
        if "node" in load:
            system.point_load(node[load["node"]], Fx=load.get("fx", 0), Fy=load.get("fy", 0))
        else:
            system.q_load(-load["udl"], elements[load["member"]], direction="y")
    system.solve()
    return abs(system.get_node_results_system(node["A"])["Fy"])


def pynite_solve(keys):
    model, truss = FEModel3D(), keys["kind"] == "truss"
    model.add_material("unit", 1, 1, 0.3, 0)
    for name, (x, y) in keys["nodes"].items():
        model.add_node(name, x, y, 0)
        support = keys["supports"].get(name, "")
        kind = support if isinstance(support, str) else support["type"]
        model.def_support(name, kind in ("fixed", "pin"), bool(kind), True, True, True, truss or kind == "fixed")
        if isinstance(support, dict):
            model.def_node_disp(name, "DY", -support["settlement"])
    for name, member in keys["members"].items():
        model.add_section(name, member.get("EA", STIFF), 1, member.get("EI", 1), 1)
        model.add_member(name, *name, "unit", name)
        model.def_releases(name, Rzi=truss, Rzj=truss)
    for load in keys["loads"]:
        if "node" in load:
            model.add_node_load(load["node"], "FX", load.get("fx", 0))
            model.add_node_load(load["node"], "FY", load.get("fy", 0))
        elif "point" in load:
            model.add_member_pt_load(load["member"], "FY", -load["point"], load["at"])
        else:
            model.add_member_dist_load(load["member"], "FY", -load["udl"], -load["udl"])
    model.analyze_linear(check_stability=False, sparse=False)
    return abs(model.nodes["A"].RxnFY["Combo 1"])

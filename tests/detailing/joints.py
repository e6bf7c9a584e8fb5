"""Measures the joint of a cage in 3D, against what the checks counted. It shares no code with the cage."""

import numpy as np

from tests.detailing.oracle import TOLERANCE, in_section, plain_stretches


def _beyond(bar, local, axis, position, sign):
    """The bar's points from where it first passes a plane, going one way, and their length."""
    for points, along in ((local, bar.along), (local[::-1], bar.length - bar.along[::-1])):
        past = sign * (points[:, axis] - position)
        entries = np.flatnonzero((past[:-1] <= 0) & (past[1:] > 0))
        if len(entries):
            n = entries[0]
            share = past[n] / (past[n] - past[n + 1])
            entry = points[n] + share * (points[n + 1] - points[n])
            yield entry, points[n + 1 :], bar.length - along[n] - share * (along[n + 1] - along[n])


def _starters(paths, section, on_right):
    """Of one face: each bar, how far its foot runs towards the other face, and its length in the base."""
    level, middle = section.base_thickness, sum(section.stem_faces(section.base_thickness)) / 2
    for bar, local, *_ in paths:
        if bar.row.group.endswith(("starter", "starter, staggered")):
            for entry, rest, length in list(_beyond(bar, local, 1, level, -1))[:1]:
                if (entry[0] > middle) == on_right:
                    bottom = rest[rest[:, 1] < rest[:, 1].min() + 2 * bar.row.diameter]
                    yield bar, entry[2], (bottom[0, 0] - bottom[-1, 0]) * (1 if on_right else -1), length


def _mat(paths, section, face, from_right):
    """The bars of toe or heel: each, and its length from the stem's face through the joint."""
    root = (section.rear if from_right else section.front)[0][0]
    sign = -1 if from_right else 1
    mat = [(bar, local) for bar, local, *_ in paths if (bar.row.member, bar.row.position) == ("base", face)]
    lapped = {bar.row.group.rstrip("+") for bar, _ in mat if bar.row.group.endswith("+")}
    furthest = max((sign * local[:, 0]).max() for _, local in mat)
    for bar, local in mat:
        start = root
        if bar.row.group.rstrip("+") in lapped:  # a bar in lapped pieces ends with the last of them
            if (sign * local[:, 0]).max() < furthest - 500:
                continue
            start = sign * max(sign * root, (sign * local[:, 0]).min() + 500)
        ways = list(_beyond(bar, local, 0, start, sign))
        for entry, _, length in sorted(ways, key=lambda way: way[0][1], reverse=face == "top")[:1]:
            yield bar, entry[2], 0.0, length + abs(start - root)


def _key(paths, section, on_right):
    middle = section.key.position + section.key.thickness / 2
    for bar, local, *_ in paths:
        for entry, _, length in _beyond(bar, local, 1, 0, 1) if bar.row.member == "key" else ():
            if (entry[0] > middle) == on_right:
                yield bar, entry[2], 0.0, length


def _counted(part, paths):
    """Each check of an anchorage or a bend, with the bars that it is of."""
    section = part.segment.section
    for case in part.cases:
        mirrored = case.soil_side != part.cases[0].soil_side
        mirrored ^= part.cases[0].section not in (part.segment.start_section, part.segment.end_section)
        for check in case.checks:
            member, _, kind = check.id.partition(".")
            face = check.where.split()[0].strip(",") if check.where else ""
            if kind == "mandrel":
                member, face, _ = check.where.replace("'s", "").split()
            elif kind != "anchorage" or "beyond" not in check.where:
                continue
            if member in ("toe", "heel"):
                yield check, _mat(paths, section, face, (member == "heel") != mirrored)
            else:
                measure = _starters if member == "stem" else _key
                yield check, measure(paths, section, (face == "rear") != mirrored)


def faults(result, bars):
    """Tension bars that are bent away from the joint, anywhere; and anchorages or bends that fall short."""
    found = set()
    for part in result.segments:
        plain = plain_stretches(result, part.segment, 0)
        for check, measured in _counted(part, in_section(result, part, bars)):
            seen = False
            for bar, station, inwards, length in measured:
                seen = True
                if inwards < -2 * bar.row.diameter:
                    found.add(f"{bar.row.group} is bent away from the joint")
                there = length if check.id.endswith("anchorage") else 2 * bar.row.shape.bend_radius
                if there < check.resistance - TOLERANCE and any(a <= station <= b for a, b in plain):
                    found.add(f"{check.id}, {check.where}: {there:.0f} of {check.resistance:.0f} mm")
            if not seen:
                found.add(f"{check.id}, {check.where}: no bars")
    return sorted(found)

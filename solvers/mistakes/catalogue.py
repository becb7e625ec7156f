"""Every mistake that has a name. The ids appear in marks.csv, so they never change."""

from typing import NamedTuple


class Mistake(NamedTuple):
    id: str
    name: str
    advice: str  # what to do, whatever the problem


_ROWS = (
    (
        "opposite-convention",
        "Opposite sign convention",
        "Read the convention in the question, and give every moment and rotation in it.",
    ),
    ("sign", "Wrong sign", "Check the direction that the question takes as positive."),
    ("unit-scale", "Out by a change of unit", "Put every number into one system of units before you start."),
    (
        "settlement-ignored",
        "Settlement left out",
        "A support that moves strains an indeterminate structure, so treat its movement as one more load.",
    ),
    (
        "settlement-reversed",
        "Settlement taken the wrong way",
        "Sketch the moved support, and take the sign from the way that the members turn or stretch.",
    ),
    ("load-omitted", "A load left out", "Tick off each load on the figure as you use it."),
    ("load-reversed", "A load taken the wrong way", "Check its sign against the convention before you use it."),
    (
        "load-mirrored",
        "A load turned end for end",
        "Check which end the formula measures from: the end nearer the weight of the load takes more of it.",
    ),
    (
        "partial-load-as-full",
        "A partial load spread over the whole span",
        "Use the formula for a load on part of a span, or integrate over the loaded length only.",
    ),
    (
        "stiffness-ratio-ignored",
        "One rigidity for every member",
        "Stiffer members attract more of the load, so use each member's own rigidity.",
    ),
    ("pin-as-fixed", "A pinned end taken as fixed", "A pin or roller lets the member turn, and takes no moment."),
    ("fixed-as-pin", "A fixed end taken as pinned", "A fixed support does not turn, so it takes a moment."),
    ("hinge-ignored", "A hinge left out", "A hinge carries no moment, and the members on its two sides turn apart."),
    ("spring-as-rigid", "A spring taken as rigid", "A spring gives way by its force divided by its stiffness."),
    (
        "sway-ignored",
        "Sway left out",
        "Where nothing holds a frame sideways, its sway is one more unknown, with its own equation.",
    ),
    (
        "overhang-ignored",
        "The overhang's moment left out",
        "Find that moment by statics first, and include it when you balance the joint.",
    ),
    (
        "fem-free-moment",
        "Free moment used as fixed-end moment",
        "With both ends fixed, use wL²/12 for a uniform load and PL/8 for a central one, not wL²/8 and PL/4.",
    ),
    (
        "fem-sign",
        "Fixed-end moments of one sign",
        "A load across a span gives its two ends fixed-end moments that turn opposite ways.",
    ),
    (
        "restraint-sign",
        "Restraining forces added, not subtracted",
        "Releasing a joint applies the reverse of the force that held it, so subtract the restraining forces.",
    ),
    (
        "modified-stiffness-only",
        "Half of the shortcut for a pinned end",
        "The stiffness 3EI/L and the modified fixed-end moment go together: use both, or neither.",
    ),
    (
        "carry-over-omitted",
        "No carry-over",
        "After each balance, carry half of the balancing moment to the member's far end, unless that end is pinned.",
    ),
    (
        "kani-near-end-once",
        "Near-end contribution counted once",
        "An end moment takes twice the rotation contribution of its own end, and once that of the far end.",
    ),
    (
        "kani-storey-moment",
        "Storey moment not divided by 3",
        "The storey moment is the storey's shear times a third of its height.",
    ),
    ("stopped-early", "Iteration stopped early", "Go on until a cycle no longer changes the figures that you keep."),
    (
        "compatibility-sign",
        "Compatibility with the wrong sign",
        "The redundants must undo what the loads do to the released structure, so subtract those displacements.",
    ),
    (
        "cut-bar-omitted",
        "The cut bar left out",
        "The cut bar carries the whole unit load, so it has its own row in the table, with u = 1.",
    ),
    (
        "sine-cosine-swapped",
        "Direction cosines swapped",
        "The cosine along an axis is the bar's projection on that axis, divided by its length.",
    ),
)
CATALOGUE = {row[0]: Mistake(*row) for row in _ROWS}

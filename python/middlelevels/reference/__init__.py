"""The construction in plain Python, to read and to experiment with.

It follows Dejter (arXiv:2403.05643), who mirrors the solution of Merino, Mička and Mütze
(arXiv:2007.07164), and shares no code with the engine. Each subject has a module:

==========  ===========================================================
dyck        Dyck words as rooted trees, and the rotation ρ
trees       plane trees: λ, potential, centroids, leaves
necklaces   vertices, σ, frames, necklaces, the mirror symmetry
paths       periodic paths and flip sequences: λ, rev, mov, scaling
factor      f and the cycle factor
pairs       gluing pairs and their 6-cycles
gluing      `glue`, for any set of pairs
spanning    the simple and the nesting-free spanning tree
sampling    random spanning trees
switching   switches, and the choice among them
proof       glue, switch and scale to get a whole block
successor   the same cycle one flip at a time, for large n too
order       germs and the order L
castling    necks, `castle` and `uncastle`
graphs      M_n, N_n, the dihedral quotient, H_n, T_n and T^n, in NetworkX
==========  ===========================================================
"""

from .castling import castle, neck, neck_word, tight_neck, uncastle
from .dyck import catalan, dyck_words, is_dyck, rotate, split, subtrees
from .factor import cycle_factor, f, f_inverse, periodic_path
from .gluing import glue
from .graphs import (
    dihedral_graph,
    germ_tree,
    gluing_graph,
    middle_levels_graph,
    necklace_graph,
    spanning_tree,
)
from .necklaces import Frame, flip, fold, frame, is_lower, mirror, necklace, neighbours, sigma
from .order import germs, pad, parent_germ, rank, tight, unrank
from .pairs import (
    Pair,
    compatible,
    gluing_pairs,
    interleaved,
    is_pullable,
    is_pushable,
    nested,
    pull,
    push,
    six_cycle,
)
from .paths import PeriodicPath
from .proof import knuth_path, make_coprime
from .spanning import Choice, Q, choose_pair, chosen_leaf, is_glued, spanning_pairs
from .successor import flips, next_flip
from .switching import Switch, choose_switches, switches, tau, tau1, tau2
from .trees import (
    active_subtrees,
    centroids,
    dumbbell,
    is_thin,
    leaves,
    parents,
    period,
    plane_tree,
    plane_trees,
    potential,
    potentials,
    pull_direction,
    push_direction,
    rootings,
    star,
)

__all__ = [
    "Choice",
    "Frame",
    "Pair",
    "PeriodicPath",
    "Q",
    "Switch",
    "active_subtrees",
    "castle",
    "catalan",
    "centroids",
    "choose_pair",
    "choose_switches",
    "chosen_leaf",
    "compatible",
    "cycle_factor",
    "dihedral_graph",
    "dumbbell",
    "dyck_words",
    "f",
    "f_inverse",
    "flip",
    "flips",
    "fold",
    "frame",
    "germ_tree",
    "germs",
    "glue",
    "gluing_graph",
    "gluing_pairs",
    "interleaved",
    "is_dyck",
    "is_glued",
    "is_lower",
    "is_pullable",
    "is_pushable",
    "is_thin",
    "knuth_path",
    "leaves",
    "make_coprime",
    "middle_levels_graph",
    "mirror",
    "neck",
    "neck_word",
    "necklace",
    "necklace_graph",
    "neighbours",
    "nested",
    "next_flip",
    "pad",
    "parent_germ",
    "parents",
    "period",
    "periodic_path",
    "plane_tree",
    "plane_trees",
    "potential",
    "potentials",
    "pull",
    "pull_direction",
    "push",
    "push_direction",
    "rank",
    "rootings",
    "rotate",
    "sigma",
    "six_cycle",
    "spanning_pairs",
    "spanning_tree",
    "split",
    "star",
    "subtrees",
    "switches",
    "tau",
    "tau1",
    "tau2",
    "tight",
    "tight_neck",
    "uncastle",
    "unrank",
]

"""Algorithms that minimise a function of a vector in a box."""

from .base import ContinuousAlgorithm
from .chains import TUNED_RMA, MaLschCma, RmaLschCma
from .chc import Chc
from .differential import DifferentialEvolution, Jso, LShade, LSrtde, NlShadeLbc
from .family_competition import FamilyCompetition
from .g3 import G3
from .ipop import ACTIVE_BIPOP, IpopCmaEs
from .mde_pbx import MdePbx
from .partial_lamarckian import PartialLamarckian
from .pso import Pso
from .rcma import RcmaXhc, SteadyStateSolisWets
from .three_some import ThreeSome

__all__ = [
    "ACTIVE_BIPOP",
    "G3",
    "TUNED_RMA",
    "Chc",
    "ContinuousAlgorithm",
    "DifferentialEvolution",
    "FamilyCompetition",
    "IpopCmaEs",
    "Jso",
    "LShade",
    "LSrtde",
    "MaLschCma",
    "MdePbx",
    "NlShadeLbc",
    "PartialLamarckian",
    "Pso",
    "RcmaXhc",
    "RmaLschCma",
    "SteadyStateSolisWets",
    "ThreeSome",
]

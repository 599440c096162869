"""Algorithms that minimise a function of a vector in a box."""

from .base import ContinuousAlgorithm
from .chains import TUNED_RMA, MaLschCma, RmaLschCma
from .chc import Chc
from .family_competition import FamilyCompetition
from .g3 import G3
from .ipop import IpopCmaEs
from .mde_pbx import MdePbx
from .partial_lamarckian import PartialLamarckian
from .rcma import RcmaXhc, SteadyStateSolisWets
from .three_some import ThreeSome

__all__ = [
    "G3",
    "TUNED_RMA",
    "Chc",
    "ContinuousAlgorithm",
    "FamilyCompetition",
    "IpopCmaEs",
    "MaLschCma",
    "MdePbx",
    "PartialLamarckian",
    "RcmaXhc",
    "RmaLschCma",
    "SteadyStateSolisWets",
    "ThreeSome",
]

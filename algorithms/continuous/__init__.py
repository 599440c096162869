"""Algorithms that minimise a function of a vector in a box."""

from ...common import old_names
from .base import ContinuousAlgorithm
from .global_search.base import GlobalSearch
from .global_search.chc import Chc
from .global_search.cma_es import ACTIVE_BIPOP, IpopCmaEs
from .global_search.differential import DifferentialEvolution, Jso, LShade, LSrtde, NlShadeLbc
from .global_search.differential.epsilon import EpsilonDe
from .global_search.differential.mde_pbx import MdePbx
from .global_search.family_competition import FamilyCompetition
from .global_search.g3 import G3
from .global_search.pso import Pso
from .global_search.random_search import RandomSearch
from .global_search.ranking_ga import RankingGa
from .global_search.steady_state import SteadyStateGa, SteadyStateSolisWets
from .local_search.base import LocalSearch
from .published.chains import TUNED_RMA, MaLschCma, RmaLschCma
from .published.partial_lamarckian import PartialLamarckian
from .published.rcma_xhc import RcmaXhc
from .published.three_some import ThreeSome

__all__ = [
    "ACTIVE_BIPOP",
    "G3",
    "TUNED_RMA",
    "Chc",
    "ContinuousAlgorithm",
    "DifferentialEvolution",
    "EpsilonDe",
    "FamilyCompetition",
    "GlobalSearch",
    "IpopCmaEs",
    "Jso",
    "LShade",
    "LSrtde",
    "LocalSearch",
    "MaLschCma",
    "MdePbx",
    "NlShadeLbc",
    "PartialLamarckian",
    "Pso",
    "RandomSearch",
    "RankingGa",
    "RcmaXhc",
    "RmaLschCma",
    "SteadyStateGa",
    "SteadyStateSolisWets",
    "ThreeSome",
]

old_names.keep_in(__name__)

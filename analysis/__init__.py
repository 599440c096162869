"""Numbers in, typed results out: the field's statistical tests, and a reader for results files."""

from .adjustments import CONTROL_METHODS, adjust
from .anytime import aocc, cec2026_score, expected_running_time
from .bayesian import BayesianResult, bayesian_signed_rank
from .comparison import POSTHOC_METHODS, Comparison, compare
from .exact import friedman_exact
from .factors import FactorialResult, factorial
from .groups import Grouping
from .omnibus import OmnibusResult, aligned_ranks, friedman, iman_davenport, quade
from .oneway import (
    RANGE_TESTS,
    AnovaResult,
    RangeTestResult,
    anova,
    anova_from_moments,
    range_test,
    shapiro_wilk,
    wants_log_transform,
)
from .posthoc import PostHocResult, against_control, all_pairs, all_pairs_wilcoxon
from .reading import ReadOptions, Results, read_results
from .runs import MISSING_RULES
from .scores import cec2017_score, u_score
from .studentized_range import studentized_range_quantile
from .two_samples import (
    TestResult,
    WilcoxonResult,
    mann_whitney,
    rma_paper_pvalue,
    t_test,
    vargha_delaney,
    wilcoxon,
)
from .within import KruskalResult, kruskal_conover

__all__ = [
    "CONTROL_METHODS",
    "MISSING_RULES",
    "POSTHOC_METHODS",
    "RANGE_TESTS",
    "AnovaResult",
    "BayesianResult",
    "Comparison",
    "FactorialResult",
    "Grouping",
    "KruskalResult",
    "OmnibusResult",
    "PostHocResult",
    "RangeTestResult",
    "ReadOptions",
    "Results",
    "TestResult",
    "WilcoxonResult",
    "adjust",
    "against_control",
    "aligned_ranks",
    "all_pairs",
    "all_pairs_wilcoxon",
    "anova",
    "anova_from_moments",
    "aocc",
    "bayesian_signed_rank",
    "cec2017_score",
    "cec2026_score",
    "compare",
    "expected_running_time",
    "factorial",
    "friedman",
    "friedman_exact",
    "iman_davenport",
    "kruskal_conover",
    "mann_whitney",
    "quade",
    "range_test",
    "read_results",
    "rma_paper_pvalue",
    "shapiro_wilk",
    "studentized_range_quantile",
    "t_test",
    "u_score",
    "vargha_delaney",
    "wants_log_transform",
    "wilcoxon",
]

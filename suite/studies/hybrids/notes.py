"""What the page says in words."""

from collections.abc import Iterator

from ....analysis.words import listing
from ...replication.causes import Cause
from ...replication.claims import ALPHA
from ...replication.evidence import Evidence
from .advice import CHAMPION, GAINS, LEAGUE
from .experiments import GLOBAL, label

TERMS = {
    "GA, DE, PSO, L-SHADE, CMA-ES": "The global searches: a steady-state genetic algorithm, textbook differential "
    "evolution, particle swarm optimisation, the winner of CEC 2014, and the evolution strategy with covariance matrix "
    "adaptation, here active and with BIPOP restarts.",
    "Solis-Wets, SQP, local CMA": "The local searches: adaptive random steps, quasi-Newton steps from finite "
    "differences, and a short CMA-ES.",
    "Lamarckian share": "The chance that the point which a local search finds is written back into the individual. At "
    "0%, which is Baldwinian learning, the individual takes only that point’s value.",
    "D": "The dimension: the number of variables.",
    "Mean rank": "On each problem, all the runs of a global search and its twelve hybrids are ranked by their final "
    "errors, from 0 for the best to 100 for the worst. A lead is a difference of mean ranks.",
    "Regret": "On one problem and with one local search, how far a share’s mean rank lies behind the best share’s.",
}

FIXED_CHOICES = [
    "Every hybrid has the default rule of learning: a new point learns with a chance of 1/16, for at most 100 D "
    "evaluations, while local search has had at most a fifth of the evaluations. Those were chosen on CEC 2014. The "
    "parts keep their own defaults. Other settings may give other answers.",
    "Errors are rounded to six digits before they are ranked, so that runs which end in one local optimum tie. Runs "
    "that reach 1e-8 tie too, however soon.",
    "A function at both dimensions counts as one member of the sample, so the intervals are over 29 functions. Those "
    "of H3 are over the first 20 runs, since a worst case is one of these very problems.",
]


def _on_the_champion(evidence: Evidence) -> Iterator[str]:
    league = evidence.table(LEAGUE.name)
    better = list(league.loc[(league["lead"] > 0) & (league["holm"] < ALPHA), "algorithm"])
    place = 1 + list(league["algorithm"]).index(CHAMPION)
    found = (
        f"Significantly better than it: {listing(better)}."
        if better
        else "No hybrid is significantly better."
    )
    yield f"{CHAMPION} alone has place {place} among the {len(league)} algorithms. {found}"


def _worth_trying(evidence: Evidence) -> Iterator[str]:
    gains = evidence.table(GAINS.name)
    helpful = gains[(gains["lead"] > 0) & (gains["holm"] < ALPHA)].sort_values("lead", ascending=False)
    best = helpful.drop_duplicates("global_search")
    if len(best):
        names = "; ".join(label(row.global_search, row.variant) for row in best.itertuples())
        yield f"Of the hybrids that beat their own global search significantly, these lead by most: {names}."
    if others := [search for search in GLOBAL if search not in set(best["global_search"])]:
        yield f"No hybrid is significantly better than its own global search for {listing(others)}."


HIGHLIGHTS = [_on_the_champion, _worth_trying]
CAUSES = [
    Cause(
        "H1",
        "likely",
        "These two adapt their own steps, and so need no help to reach the bottom of a basin. Local search takes a "
        "fifth of their evaluations, and gives less back. With SQP at a share of 100%, no loss is detected.",
        parts=["L-SHADE", "CMA-ES"],
    ),
    Cause(
        "H2",
        "likely",
        "CMA-ES keeps no individuals. A point that is written back acts only through one update of the distribution, "
        "and all four shares do about equally well.",
        parts=["CMA-ES"],
    ),
    Cause(
        "H3",
        "likely",
        "Here the worst regret falls as the share rises, and is least at 100%. On these problems writing back seems "
        "to carry little of the risk that a partial share guards against.",
        parts=["GA", "DE", "PSO"],
    ),
]

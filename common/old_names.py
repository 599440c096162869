"""The modules and fields that have been renamed since a release. Each still works under its old name."""

import importlib
import inspect
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial, wraps
from importlib.machinery import ModuleSpec
from operator import attrgetter
from types import ModuleType
from typing import Any, TypeVar

Class = TypeVar("Class", bound=type[Any])

# An old package, a new one, and the modules that went there. old:new changed its name too, or gave a part to new.
_MOVES = """
suite > suite.engine > cluster curves experiment export fingerprint folders identity packing progress provenance
suite > suite.engine > reference runner runs store tasks tuning tuning.racing user_code workers
suite > suite.replication > agreement assessment audit causes claims design evidence front_page reproduction
suite > suite.replication > study study_report verification
suite > suite.own > baselines benchmark_notes benchmark_report benchmarking experiment_file terminals
suite > suite.cli > listing
suite > common > old_names
analysis.reading > analysis.reading.formats > delimited folders latex limits matlab numbers profiler sheet text workbook
problems > common > literature suggestions
problems > common.kernels > compiled kernel_cache:cache kernel_linking:linking lanes views
problems.continuous > common.kernels > rows:linear_algebra trig
problems.continuous > problems.continuous > pointers:by_address
problems.continuous > problems.continuous.basic > blocks:classic later_blocks:cec
problems.continuous > problems.continuous.suites > bbob cec cec.kernel cec.problem cec.sources cec.suites cec2005
problems.continuous > problems.continuous.suites > cec2005_kernels classic foreign:ioh_and_coco soco2011
problems.continuous > problems.continuous.applied > applications:lozano cell_formation location stand_ins
problems.continuous > problems.continuous.own > cube functions python_objective
algorithms > algorithms > about:catalogue
algorithms.continuous > algorithms.continuous.parts > draws houck_operators operators ranking
algorithms.continuous > algorithms.continuous.parts.cma > cma:core cma_penalty:penalty cma_stopping:stopping
algorithms.continuous > algorithms.continuous.parts.cma > eigen tridiagonal
algorithms.continuous > algorithms.continuous.local_search > solis_wets sqp rcma:crossover three_some:coordinate
algorithms.continuous > algorithms.continuous.local_search > combinatorial_searches:cooper chains:cma_chain
algorithms.continuous > algorithms.continuous.local_search > combinatorial_searches:one_opt
algorithms.continuous > algorithms.continuous.global_search > chc family_competition g3 ipop:cma_es pso
algorithms.continuous > algorithms.continuous.global_search > differential rcma:steady_state
algorithms.continuous > algorithms.continuous.global_search.differential > mde_pbx
algorithms.continuous.differential > algorithms.continuous.global_search.differential > archive jso lshade parts srtde
algorithms.continuous.differential > algorithms.continuous.global_search.differential > classic:rand_1_bin
algorithms.continuous.differential > algorithms.continuous.global_search.differential > lbc:nl_shade_lbc
algorithms.continuous > algorithms.continuous.published > chains partial_lamarckian rcma:rcma_xhc regions three_some
"""
# Names in those modules, by what they are called now. A module gets the old ones when its old name is imported.
_RENAMED = {
    "CmaWorkspace": "Workspace",
    "SqpWorkspace": "Workspace",
    "RegionPopulation": "Population",
    "kernel_without_allocation": "lean_kernel",
    "objective_part": "formula_kernel",
    "random_index": "any_of",
    "random_index_except": "any_other",
    "random_index_except_two": "any_but",
}


def _moves() -> Iterator[tuple[str, str]]:
    for line in _MOVES.strip().splitlines():
        old_package, new_package, modules = line.split(" > ")
        for module in modules.split():
            old, _, new = module.partition(":")
            yield f"memetica.{old_package}.{old}", f"memetica.{new_package}.{new or old}"


NEW_NAMES = dict(_moves())
_OLD_NAMES = {new: old for old, new in _moves() if new != "memetica.algorithms.catalogue"}  # which is as old


def first_name(module: str) -> str:
    """The name under which a module was first released, which is the one that the keys of runs use."""
    return _OLD_NAMES.get(module, module)


def formerly(**old_names: str) -> Callable[[Class], Class]:
    """For a dataclass: these fields can still be given and read under the names that they were released with."""

    def keep(kind: Class) -> Class:
        plain, new_names = kind.__init__, {old: new for new, old in old_names.items()}

        @wraps(plain)
        def initialise(self: object, *fields: object, **named: object) -> None:
            # An old name wins, since `dataclasses.replace` passes every field under its new one.
            renamed = {new: named.pop(old) for old, new in new_names.items() if old in named}
            plain(self, *fields, **named | renamed)

        given = inspect.signature(plain).parameters
        released = [each.replace(name=old_names.get(name, name)) for name, each in given.items()]
        added = [given[name].replace(kind=inspect.Parameter.KEYWORD_ONLY) for name in old_names]
        vars(initialise)["__signature__"] = inspect.Signature([*released, *added])
        kind.__init__ = initialise
        for new, old in old_names.items():
            setattr(kind, old, property(attrgetter(new), doc=f"The released name of `{new}`."))
        return kind

    return keep


def keep_in(package: str) -> None:
    """Let the modules that have left `package` be imported from it, and be reached as its attributes."""
    if not any(isinstance(finder, OldNameImporter) for finder in sys.meta_path):
        sys.meta_path.insert(0, OldNameImporter())
    vars(sys.modules[package]).setdefault("__getattr__", partial(old_module, package))


def old_module(package: str, name: str) -> ModuleType:
    if f"{package}.{name}" not in NEW_NAMES:
        raise AttributeError(f"module {package!r} has no attribute {name!r}")
    return importlib.import_module(f"{package}.{name}")


class OldNameImporter:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in NEW_NAMES else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        homes = [importlib.import_module(new) for old, new in _moves() if old == module.__name__]
        for names in map(vars, homes):
            names.update({old: names[new] for new, old in _RENAMED.items() if new in names})
        if len(homes) == 1:
            sys.modules[module.__name__] = homes[0]
        else:  # it was split
            for home in homes:
                vars(module).update({name: item for name, item in vars(home).items() if name[:2] != "__"})
            module.__file__ = homes[0].__file__

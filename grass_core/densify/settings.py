"""What the user asked for, checked once."""

from dataclasses import asdict, dataclass
from numbers import Integral, Real
from typing import Any

from ..errors import GraphError, require_choice, require_integer, require_number
from ..trees import TREE_NAMES

METHODS = ("tuned", "paper")
WEIGHTS = ("original", "fitted")
EFFORTS = ("normal", "thorough")
MAX_STEPS = 100
MAX_VECTORS = 256


@dataclass(frozen=True)
class Settings:
    """The arguments of `sparsify`. If `keep` was given, a result's `sigma` is the one that it is proved to reach."""

    sigma: float
    t: int = 2
    tree: str = "auto"
    method: str = "tuned"
    effort: str = "normal"
    max_extra_edges: int | None = None
    vectors: int = 8
    seed: int = 0
    weights: str = "original"
    keep: float | None = None

    def __post_init__(self) -> None:
        budget = self.max_extra_edges
        vars(self).update(
            sigma=require_number("sigma", self.sigma, 1),
            t=require_integer("t", self.t, 1, MAX_STEPS),
            tree=require_choice("tree", self.tree, TREE_NAMES),
            method=require_choice("method", self.method, METHODS),
            effort=require_choice("effort", self.effort, EFFORTS),
            max_extra_edges=None if budget is None else require_integer("max_extra_edges", budget, 0),
            vectors=require_integer("vectors", self.vectors, 1, MAX_VECTORS),
            seed=require_integer("seed", self.seed, 0),
            weights=require_choice("weights", self.weights, WEIGHTS),
            keep=None if self.keep is None else _checked_keep(self.keep),
        )
        if self.keep is not None and budget is not None:
            raise GraphError("Give keep or max_extra_edges, not both: each is a budget of edges.")
        if self.sigma > 1e150:
            raise GraphError(f"sigma must be a number from 1 to 1e150, not {self.sigma!r}.")

    @property
    def target(self) -> float:
        """σ², the largest κ allowed."""
        return self.sigma**2

    def arguments(self, **changes: Any) -> dict[str, Any]:
        """The keywords with which `sparsify` gives this result again, but for `changes`. A new sigma replaces keep."""
        options = {**asdict(self), **({"keep": None} if "sigma" in changes else {}), **changes}
        if options["keep"] is not None:
            del options["sigma"]
        return options


def _checked_keep(keep: object) -> float:
    if isinstance(keep, Integral) and not isinstance(keep, bool) and int(keep) >= 0:
        return int(keep)
    if isinstance(keep, Real) and not isinstance(keep, Integral) and 0 < float(keep) <= 1:
        return float(keep)
    raise GraphError(
        f"keep must be a share of the edges, as a float above 0 and at most 1, or their number as an int, not {keep!r}."
    )

"""Which instances a program takes."""

from dataclasses import dataclass

from hereditary_mms.constraints.budget import Budget
from hereditary_mms.constraints.kinds import KINDS as FILE_KINDS
from hereditary_mms.constructions.random_instances import KINDS
from hereditary_mms.model.instance import Instance
from hereditary_mms.model.names import require_known, to_names
from hereditary_mms.model.nesting import Asymmetric, nesting_of
from hereditary_mms.model.numbers import to_integer
from hereditary_mms.model.systems import AllOf, PerAgent

DEFAULT_KINDS = tuple(kind for kind in KINDS if kind != "asymmetric")
"""No theorem promises anything on asymmetric systems, so those must be asked for."""

EXTRAS = ("barred", "copies")
"""These are added to the other kinds, and only if named: not every program knows them."""

LARGEST_INTEGER = 10**6

_SIMPLE = [kind for kind in KINDS if FILE_KINDS.get(kind) not in (None, AllOf, PerAgent)]


@dataclass(frozen=True, kw_only=True)
class Scope:
    kinds: tuple[str, ...] = DEFAULT_KINDS
    max_agents: int = 6
    max_items: int = 40
    integers: bool = False
    """Only whole values, sizes and budgets, up to `LARGEST_INTEGER`."""

    def __post_init__(self) -> None:
        require_known(to_names(self.kinds or [""], "kinds"), [*KINDS, *EXTRAS], "kind", "kinds")
        to_integer(self.max_agents, "max agents", least=2)
        to_integer(self.max_items, "max items", least=1)

    @property
    def main_kinds(self) -> list[str]:
        return [kind for kind in self.kinds if kind not in EXTRAS] or ["additive"]

    @property
    def inner_kinds(self) -> list[str]:
        """What an intersection or an agent's own system is made of: any type, if none is named."""
        return [kind for kind in _SIMPLE if kind in self.kinds] or _SIMPLE

    def admits(self, instance: Instance) -> bool:
        unbarred = instance.constraint.without_bars()
        extras = {"barred": unbarred != instance.constraint, "copies": bool(instance.copies)}
        if present := {extra for extra in EXTRAS if extras[extra]}:
            return present <= set(self.kinds) and self.admits(Instance(instance.values, unbarred))
        parts = [part for i in instance.agents for part in instance.constraint.parts_for(i)]
        numbers = [value for row in instance.values.values() for value in row.values()]
        for budget in (part for part in parts if isinstance(part, Budget)):
            numbers += [*budget.sizes.values(), *map(budget.of, instance.agents)]
        return (
            len(instance.agents) <= self.max_agents
            and len(instance.items) <= self.max_items
            and kind_of(instance) in self.main_kinds
            and all(part.kind in self.inner_kinds for part in parts)
            and not (self.integers and any(n % 1 or n > LARGEST_INTEGER for n in numbers))
        )


def kind_of(instance: Instance) -> str:
    is_asymmetric = isinstance(nesting_of(instance), Asymmetric)
    return "asymmetric" if is_asymmetric else instance.constraint.kind or "additive"

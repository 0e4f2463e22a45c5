"""From an instance with bars and copies to one that the paper's algorithms take as it is."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from hereditary_mms.constraints.copies import copies_apart
from hereditary_mms.model.effort import Effort
from hereditary_mms.model.errors import InputError
from hereditary_mms.model.instance import Instance
from hereditary_mms.model.item_values import ItemValues
from hereditary_mms.model.names import Agent, Bundle, Item, Renaming
from hereditary_mms.model.nesting import Entitled, Shared, lies_inside, nesting_of
from hereditary_mms.model.oracles import subset_finder
from hereditary_mms.model.reach import FindSubset, Reach
from hereditary_mms.model.systems import Constraint, PerAgent, SetSystem
from hereditary_mms.model.valuation import Valuation


class Plain(NamedTuple):
    """In `instance` each copy is an item, and a barred item is allowed but worth 0 to her.

    So every bundle has the value that it had, and shares and guarantees carry over.
    """

    instance: Instance
    original: Mapping[Item, Item]
    """The item of the user's instance that each item stands for."""
    barred: Mapping[Agent, Bundle]


def plain_instance(instance: Instance, effort: Effort | None = None) -> Plain:
    """Its `instance` is the given one, if that has neither bars nor copies."""
    unbarred = instance
    if (constraint := instance.constraint.without_bars()) != instance.constraint:
        if instance.hidden:
            raise InputError("constraint", "an oracle takes no bars; let it leave those items out")
        unbarred = Instance(
            instance.values, constraint, description=instance.description, copies=instance.copies
        )
    rank, effort = None, effort or Effort()
    with effort.at_most():
        rank = _rank_apart_from_bars(instance, unbarred, effort)
    plain, original = copies_apart(unbarred if rank is None else instance)
    if unbarred is instance and rank is None:
        return Plain(plain, original, dict.fromkeys(instance.agents, frozenset()))

    barred, zero = {}, Fraction(0)
    for agent, allowed in _allowed(instance).items():
        barred[agent] = frozenset(item for item in plain.items if original[item] not in allowed)
    values = {i: {**row, **dict.fromkeys(barred[i], zero)} for i, row in plain.values.items()}
    constraint = plain.constraint if rank is None else _widened(plain, rank)
    return Plain(Instance(values, constraint, description=plain.description), original, barred)


def _allowed(instance: Instance) -> dict[Agent, set[Item]]:
    return {i: v.system.fitting_alone(instance.items) for i, v in instance.valuations.items()}


def _rank_apart_from_bars(
    instance: Instance, unbarred: Instance, effort: Effort
) -> Mapping[Agent, int] | None:
    """For systems that do not nest: an order in which each two do, on what both agents may get."""
    first, *others = (valuation.system for valuation in unbarred.valuations.values())
    if unbarred.constraint.ranks(instance.agents) or instance.hidden:
        return None
    if all(own == first for own in others):
        return None
    allowed = _allowed(instance)
    if len(set(map(frozenset, allowed.values()))) == 1:
        return None
    if isinstance(nesting_of(unbarred, effort), Shared | Entitled):
        return None

    @cache
    def inside(small: Agent, large: Agent) -> bool:
        both = instance.valuations[small].in_order(allowed[small] & allowed[large])
        effort.spend(10 * len(both))
        if instance.valuations[large].system.quick_test(frozenset(both)):
            return True
        names = Renaming({small: small, large: large}, {item: [item] for item in both})
        part = instance.constraint.renamed(names)
        return bool(lies_inside(part.for_agent(small), part.for_agent(large), both, effort))

    rank: dict[Agent, int] = {}
    while left := [agent for agent in instance.agents if agent not in rank]:
        if not (lowest := [i for i in left if all(i == j or inside(i, j) for j in left)]):
            return None
        rank |= dict.fromkeys(lowest, len(rank))
    return rank


def _widened(instance: Instance, rank: Mapping[Agent, int]) -> Constraint:
    own = {agent: valuation.system for agent, valuation in instance.valuations.items()}
    return PerAgent(
        {i: Widened(tuple(own[j] for j in own if rank[j] <= rank[i]), own[i]) for i in own}
    )


@dataclass(frozen=True)
class Widened(SetSystem):
    """The union of `parts`. On the items that she may get, it is still her `own` system."""

    parts: Sequence[SetSystem]
    own: SetSystem

    def is_independent(self, bundle: Bundle) -> bool:
        return any(part.is_independent(bundle) for part in self.parts)

    def lies_inside(self, large: SetSystem) -> bool | None:
        return len(self.parts) <= len(large.parts) if isinstance(large, Widened) else None

    def usual_error(self, n: int, shared: bool) -> Fraction:
        return self.own.usual_error(n, shared)

    def oracle(self, values: ItemValues, epsilon: Fraction, reach: Reach) -> FindSubset:
        return subset_finder(Valuation(values.values, self.own), epsilon, reach)

    def condition(self, agent: Agent) -> str:
        return "she, or an agent who is no freer, may hold"

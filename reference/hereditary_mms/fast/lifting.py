"""Lifting the worst-off agent by local moves. The least certified ratio never falls."""

from collections.abc import Iterator
from fractions import Fraction
from random import Random
from typing import NamedTuple

from hereditary_mms.fast.dealing import Deal, Hands
from hereditary_mms.fast.seats import Seat
from hereditary_mms.model.effort import Effort
from hereditary_mms.model.names import Item

STEPS_IN_ANY_CASE = 15_000
"""Enough to shake a small allocation some dozens of times."""

MOST_ITEMS_SHAKEN = 100

SWAPPED = 12
"""Of a large bundle, this many items are tried in exchange."""


class _Move(NamedTuple):
    """The lowest agent takes `wanted` and lets go of `offered`, which `paid` gives its holder."""

    gain: int
    wanted: Item
    offered: Item | None
    paid: bool


def least_ratio(hands: Hands) -> Fraction:
    return min(Fraction(seat.weight(hand), seat.bound.weight) for seat, hand in hands.items())


def lifted(hands: Hands, items: int, effort: Effort) -> Hands:
    """Takes a number of steps that is linear in the size of the instance."""
    lifter = _Lifter(STEPS_IN_ANY_CASE + len(hands) * items // 2)
    deal = Deal(hands, effort)
    lifter.climb(deal)
    best = current = deal.hands()
    best_ratio = least_ratio(best)
    random = Random(0)
    for _ in range(items * items // 2 if items <= MOST_ITEMS_SHAKEN else 0):
        if lifter.spent >= STEPS_IN_ANY_CASE or effort.expired():
            break
        deal = Deal(_shaken(current, random), effort)
        deal.fill({seat: _jumbled(seat.best_first, random) for seat in hands})
        lifter.spent += 50 + len(hands) * items
        lifter.climb(deal)
        ratio = least_ratio(reached := deal.hands())
        if ratio >= best_ratio:
            best, best_ratio = reached, ratio
        current = reached if 20 * ratio >= 19 * best_ratio else best
    return best


def _shaken(hands: Hands, random: Random) -> Hands:
    return {seat: [item for item in hand if random.getrandbits(1)] for seat, hand in hands.items()}


def _jumbled(best_first: list[Item], random: Random) -> list[Item]:
    skipped = random.randrange(len(best_first) // 2 + 1)
    return best_first[skipped:] + best_first[:skipped] if random.getrandbits(1) else best_first


class _Lifter:
    def __init__(self, steps: int) -> None:
        self._steps = steps
        self.spent = 0

    def climb(self, deal: Deal) -> None:
        """Until the lowest agent has no move."""
        while self.spent < self._steps and not deal.effort.expired():
            lowest = min(deal.bags, key=deal.level)
            self.spent += 10 + len(deal.bags)
            move = max(self._moves(deal, lowest), default=None, key=lambda move: move.gain)
            if move is None:
                return
            holder = deal.owner.get(move.wanted)
            if holder is not None:
                deal.take(move.wanted)
            if move.offered is not None:
                deal.take(move.offered)
                if holder is not None and move.paid:
                    deal.give(move.offered, holder)
            deal.give(move.wanted, lowest)

    def _moves(self, deal: Deal, lowest: Seat) -> Iterator[_Move]:
        """Ever better moves that leave both agents above her present level."""
        weights, bag, weight = lowest.weights, deal.bags[lowest], deal.weights[lowest]
        own = sorted(bag.items, key=weights.__getitem__)
        offers = [(None, 0), *((j, weights[j]) for j in own[:: len(own) // SWAPPED + 1])]
        bar = lowest.level(weight)
        needed = lowest.weight_above(bar)
        enough = None  # after a first move, only a little longer is spent on a better one
        for wanted in lowest.best_first:
            most = weight + weights[wanted]
            if most < needed or (enough is not None and self.spent > enough):
                return
            holder = deal.owner.get(wanted)
            self.spent += 1
            if holder is lowest:
                continue
            for offered, lost in offers:
                if most - lost < needed:
                    break
                self.spent += 1
                gain, paid = lowest.level(most - lost), False
                if holder is not None:
                    kept = deal.weights[holder] - holder.weights[wanted]
                    bonus = 0 if offered is None else holder.weights[offered]
                    if holder.level(kept + bonus) <= bar:
                        continue
                    paid = bool(
                        bonus and offered is not None and deal.bags[holder].fits(offered, wanted)
                    )
                    gain = min(gain, holder.level(kept + bonus * paid))
                if gain > bar and bag.fits(wanted, offered):
                    yield _Move(gain, wanted, offered, paid)
                    bar, needed = gain, lowest.weight_above(gain)
                    enough = enough or self.spent + 200

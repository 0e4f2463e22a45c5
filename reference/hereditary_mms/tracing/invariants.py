"""What the proofs claim at each step, checked exactly on a run's numbers."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

from hereditary_mms.model.names import Agent, Bundle, Item, counted
from hereditary_mms.tracing import wording
from hereditary_mms.tracing.context import Context
from hereditary_mms.tracing.steps import Invariant, Suitor, Work
from hereditary_mms.tracing.wording import number, versus

_UNKNOWN = "Unchecked, as the true share is not known."


def estimates_cover_shares(
    context: Context, estimates: Mapping[Agent, Fraction], source: str | None = None
) -> Invariant:
    source = source or context.theory.theorem_proof
    claim = "no estimate is below its share."
    known = {i: context.shares[i] for i in estimates if i in context.shares}
    if not known:
        return Invariant(source, claim, _UNKNOWN, None)
    i = max(known, key=lambda i: known[i] / estimates[i])
    here = f"For {wording.agent(i)}, estimate {versus(estimates[i], known[i], 'share')}."
    return Invariant(source, claim, here, _if_all_known(estimates[i] >= known[i], known, estimates))


def promise(context: Context, agent: Agent, estimate: Fraction) -> Invariant:
    """Whether the lemma's hypothesis on the estimate is met."""
    theory = context.theory
    claim = f"a divider succeeds if her estimate is at most {1 + theory.slack} of her share."
    if (share := context.shares.get(agent)) is None:
        return Invariant(theory.lemma, claim, _UNKNOWN, None)
    verdict = "so she should" if estimate <= (1 + theory.slack) * share else "so she may fail"
    here = f"Here {_against_slack(context, estimate, share)}, {verdict}."
    return Invariant(theory.lemma, claim, here, None)


def failure_is_excused(context: Context, agent: Agent, estimate: Fraction) -> Invariant:
    theory = context.theory
    claim = f"a divider fails only if her estimate is above {1 + theory.slack} of her share."
    if (share := context.shares.get(agent)) is None:
        return Invariant(theory.lemma, claim, _UNKNOWN, None)
    here = f"For {wording.agent(agent)}, {_against_slack(context, estimate, share)}."
    return Invariant(theory.lemma, claim, here, estimate > (1 + theory.slack) * share)


def _against_slack(context: Context, estimate: Fraction, share: Fraction) -> str:
    factor = 1 + context.theory.slack
    return f"estimate {versus(estimate, factor * share)} ({factor} × {number(share)})"


def little_was_taken(
    context: Context, thresholds: Mapping[Agent, Fraction], taken: Sequence[Bundle]
) -> Invariant:
    """`thresholds` are those of agents who still wait."""
    theory = context.theory
    part = theory.overshoot * theory.alpha
    whole = "share" if context.algorithm == "existence" else "estimate"
    claim = f"to an agent who waits, no allocated bundle holds more than {part} of her {whole}."
    if not taken:
        return Invariant(theory.theorem_proof, claim, "None is allocated yet.", True)
    most = {i: max(context.total(i, bundle) for bundle in taken) for i in thresholds}
    limits = {i: theory.overshoot * threshold for i, threshold in thresholds.items()}
    i = min(limits, key=lambda i: limits[i] - most[i])
    here = f"For {wording.agent(i)}, the best holds {versus(most[i], limits[i], 'limit')}."
    return Invariant(theory.theorem_proof, claim, here, most[i] <= limits[i])


def bundles_suffice(context: Context, work: Work, bundles: Iterable[Bundle]) -> Invariant:
    least = min(context.total(work.divider, bundle) for bundle in bundles)
    claim = "each of the divider's bundles is worth her threshold."
    here = f"The least is worth {versus(least, work.threshold, 'threshold')}."
    return Invariant(context.theory.lemma_proof, claim, here, least >= work.threshold)


def still_enough(context: Context, work: Work) -> Invariant:
    value = context.total(work.divider, work.in_hand)
    here = f"Here {versus(value, work.threshold)}."
    claim = "B never falls below the threshold."
    return Invariant(context.theory.lemma_proof, claim, here, value >= work.threshold)


def little_waste(context: Context, work: Work, bundle: Bundle) -> Invariant:
    theory = context.theory
    value, limit = context.total(work.divider, bundle), theory.overshoot * work.threshold
    claim = f"a pruned bundle holds at most {theory.overshoot * theory.alpha} of the estimate."
    here = f"Here {versus(value, limit, 'limit')}."
    return Invariant(theory.lemma_proof, claim, here, value <= limit)


def low_items_fall_short(context: Context, work: Work, low: Iterable[Item]) -> Invariant:
    value = context.total(work.divider, context.oracles[work.divider].ask(frozenset(low)))
    claim = "after phase one, the low-valued items are too little for a bundle."
    here = f"Here they give {versus(value, work.threshold, 'threshold')}."
    return Invariant(context.theory.lemma_proof, claim, here, value < work.threshold)


def pairs_suffice(context: Context, work: Work) -> Invariant:
    source = context.theory.lemma_proof
    claim = "any two high-valued items add up to the threshold."
    values = sorted(context.total(work.divider, [item]) for item in work.high)
    if len(values) < 2:
        return Invariant(source, claim, "No two are left.", True)
    here = f"The least two give {versus(values[0] + values[1], work.threshold, 'threshold')}."
    return Invariant(source, claim, here, values[0] + values[1] >= work.threshold)


def parts_survive(context: Context, good: int, needed: int, n: int) -> Invariant:
    claim = (
        f"with {counted(n - needed, 'bundle')} gone, at least {needed} of her {n} parts "
        "still reach her threshold."
    )
    return Invariant(
        context.theory.lemma_proof, claim, f"Here the count is {good}.", good >= needed
    )


def divider_likes_all(divider: Suitor) -> Invariant:
    claim = "someone can be served if the divider likes every bundle."
    here = f"She likes {len(divider.liked)} of {len(divider.values)}."
    return Invariant("Lemma 2.2", claim, here, len(divider.liked) == len(divider.values))


def nobody_envies(suitors: Sequence[Suitor]) -> Invariant:
    matched = {suitor.matched for suitor in suitors} - {None}
    envious = sum(s.matched is None and not matched.isdisjoint(s.liked) for s in suitors)
    claim = "someone is matched, and nobody who is left out likes a matched bundle."
    here = f"Matched: {len(matched)}. Left out: {len(suitors) - len(matched)}. Envious: {envious}."
    return Invariant("Lemma 2.2", claim, here, bool(matched) and not envious)


def threshold_is_met(value: Fraction, threshold: Fraction) -> Invariant:
    here = f"Here {versus(value, threshold, 'threshold')}."
    return Invariant("Theorem 2.3", "each agent gets her threshold.", here, value >= threshold)


def guarantee(context: Context, allocation: Mapping[Agent, Bundle]) -> Invariant:
    theory = context.theory
    claim = f"every agent gets at least {theory.alpha} of her share."
    known = {i: context.shares[i] for i in allocation if i in context.shares}
    ratios = {i: context.total(i, allocation[i]) / share for i, share in known.items() if share}
    holds = _if_all_known(all(r >= theory.alpha for r in ratios.values()), known, allocation)
    if not ratios:
        return Invariant(theory.theorem, claim, "All shares are 0." if holds else _UNKNOWN, holds)
    i = min(ratios, key=ratios.__getitem__)
    numbers = versus(context.total(i, allocation[i]), theory.alpha * known[i])
    here = f"Worst off is {wording.agent(i)}: {numbers} ({theory.alpha} × {number(known[i])})."
    return Invariant(theory.theorem, claim, here, holds)


def _if_all_known(holds: bool, known: Iterable[Agent], agents: Iterable[Agent]) -> bool | None:
    """A claim on all agents can fail on some of the shares, but holds only on all."""
    return None if holds and set(known) != set(agents) else holds

"""Algorithm 4: the lone divider for nested set systems whose order is unknown."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from hereditary_mms.algorithms.division import (
    ChooseDivider,
    MakeBundles,
    Stuck,
    first,
    refuse_cycle,
    select,
)
from hereditary_mms.algorithms.events import Observer, ignore
from hereditary_mms.algorithms.matchings import envy_free_matching
from hereditary_mms.algorithms.reporter import Reporter
from hereditary_mms.model.names import Agent, Allocation, Bundle, Item
from hereditary_mms.model.valuation import Oracle


def entitled_lone_divider(
    agents: Sequence[Agent],
    items: Sequence[Item],
    oracles: Mapping[Agent, Oracle],
    thresholds: Mapping[Agent, Fraction],
    make_bundles: MakeBundles,
    choose: ChooseDivider = first,
    observe: Observer = ignore,
) -> Allocation | Stuck:
    """Algorithm 4: as Algorithm 1, but an agent who finds a bundle dependent takes over.

    N is `agents`, M is `items`, v_i^o is `oracles[i]`, x_i is `thresholds[i]` and i is
    `divider`. If several agents object on line 4, the first takes over. Raises
    `NoGuaranteeError` where the printed algorithm would cycle: the systems do not nest.
    """
    report = Reporter(observe, algorithm=4)
    report.thresholds(thresholds)
    allocation: dict[Agent, Bundle] = {}
    while agents:  # lines 1, 11
        divider = select(choose, agents)  # line 2
        report.divider(divider, agents, items)

        earlier: list[Agent] = []
        while True:
            bundles = make_bundles(divider, items, len(agents))  # line 3
            report.divided(divider, thresholds[divider], bundles)
            if bundles is None:  # not printed, but line 5 of Algorithm 3 counts on it
                return Stuck(divider)

            # Lines 4 and 8 print the same question. It is asked once, so that they agree.
            answers = {(i, bundle): oracles[i].ask(bundle) for i in agents for bundle in bundles}
            objections = [
                (i, bundle)
                for (i, bundle), answer in answers.items()
                if oracles[i].total(answer) < (1 - oracles[i].epsilon) * oracles[i].total(bundle)
            ]
            if objections:  # lines 4, 7
                earlier.append(divider)
                divider, dependent = objections[0]  # line 5
                report.replaced(divider, dependent, answers[divider, dependent])
                refuse_cycle(earlier, divider)  # not printed: the loop would never end
                continue  # line 6
            break

        offers = {  # line 8
            (i, j): bundle if i == divider else answers[i, bundle]
            for i in agents
            for j, bundle in enumerate(bundles)
        }
        edges = [(i, j) for i, j in offers if oracles[i].total(offers[i, j]) >= thresholds[i]]
        matching = envy_free_matching(agents, edges)
        assert divider in matching, "Lemma 2.2: she likes every bundle"

        # As printed, i gets all of B_j. For Observation 6.1 she gets the part that line 8 valued.
        allocation |= {i: offers[i, j] for i, j in matching.items()}  # line 9

        agents = [i for i in agents if i not in matching]  # line 10
        taken = {item for j in matching.values() for item in bundles[j]}
        items = [item for item in items if item not in taken]
        report.served(edges, matching, allocation, agents, items, offers)
    return allocation

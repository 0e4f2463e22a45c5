"""The progress of Algorithm 3, as a status line."""

from collections.abc import Callable

from hereditary_mms import Instance
from hereditary_mms.algorithms import events
from hereditary_mms_cli.views.terminal import note

SLOW_TRANSCRIPTION = 500_000
"""n³m at which Algorithm 3 takes about a minute."""


def rounds_reporter(
    instance: Instance, report: Callable[[str], None], log: events.Observer
) -> events.Observer:
    n = len(instance.agents)
    rounds = served = most = 0

    def observe(event: events.Event) -> None:
        nonlocal rounds, served, most
        log(event)
        match event:
            case events.RoundStarted():
                if not rounds and n**3 * len(instance.items) > SLOW_TRANSCRIPTION:
                    note("the transcription is slow at this size; --algorithm fast is not")
                rounds, served = rounds + 1, 0
                report(f"Round {rounds:,} of Algorithm 3; the best served {most} of {n} agents")
            case events.Allocated():
                served += 1
                most = max(most, served)

    return observe

"""Traces made from their parts, with shares that the test supplies."""

from dataclasses import replace

from hereditary_mms import Conflicts, Instance, trace
from hereditary_mms.tracing.story import DETAILS, tell

AWKWARD_NAMES = [
    "</script><script>window.ran=1</script>",
    "[bold]x",
    "a\x1b[2J\u202eb",
    "<!--&amp;",
]


def awkward_instance():
    """Every name is one that a page or a terminal could take for markup."""
    return Instance(
        {
            agent: dict.fromkeys([*AWKWARD_NAMES, "{{ 1 }}", "\ud800"], 1)
            for agent in AWKWARD_NAMES[:3]
        },
        Conflicts([AWKWARD_NAMES[:2]]),
        description="<img src=x onerror='window.ran=1'>",
    )


def context_of(instance, shares=(), wanted=(), algorithm="polynomial", **options):
    run = trace(instance, rounds=wanted, true_shares=False, algorithm=algorithm, **options)
    return replace(run._context, shares=dict(shares))


def steps_of(instance, shares=(), detail="all", **options):
    return tell(context_of(instance, shares, **options), DETAILS[detail])

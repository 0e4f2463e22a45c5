"""`hmms check`."""

from typing import Annotated

import typer

from hereditary_mms import Instance, check
from hereditary_mms.files.allocation_reader import allocation_from_text
from hereditary_mms_cli.options.inputs import AsJson, companion_text, reads_instance
from hereditary_mms_cli.options.time_limit import TimeLimit, bounds_reporter, ctrl_c_asks_to_stop
from hereditary_mms_cli.views.judge import verdict_document, verdict_tables
from hereditary_mms_cli.views.terminal import (
    CHECK_FAILED,
    UNDECIDED,
    progress,
    show,
    show_json,
)


@reads_instance
def command(
    instance: Instance,
    context: typer.Context,
    path: Annotated[
        str,
        typer.Argument(metavar="ALLOCATION", help="A JSON or CSV file, or - for standard input."),
    ],
    alpha: Annotated[
        str, typer.Option(metavar="A", help="The fraction of her share that each agent must get.")
    ],
    time_limit: TimeLimit = None,
    as_json: AsJson = False,
) -> None:
    """Check that an allocation is feasible and gives everyone A of her share.

    Exit status: 0 if so, 1 if not, 3 if undecided.

    \b
    Example:
      hmms allocate examples/estate.json --json | hmms check examples/estate.json - --alpha 2/5
    """
    with companion_text(path, context) as text:
        allocation = allocation_from_text(text, instance)
    with ctrl_c_asks_to_stop(time_limit) as stop, progress("Checking") as report:
        verdict = check(
            instance,
            allocation,
            alpha=alpha,
            time_limit=time_limit,
            stop=stop,
            progress=bounds_reporter(report),
        )
    if as_json:
        show_json(verdict_document(verdict))
    else:
        show(*verdict_tables(instance, verdict))
    if verdict.verdict != "holds":
        raise typer.Exit(CHECK_FAILED if verdict.violations else UNDECIDED)

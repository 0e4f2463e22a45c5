"""`--output FILE`: a result as JSON or CSV."""

import os
import sys
from contextlib import suppress
from pathlib import Path
from typing import Annotated, TypeAlias

import typer

from hereditary_mms import InputError
from hereditary_mms.api.saving import result_suffix
from hereditary_mms.files.saving import require_writable
from hereditary_mms_cli.options.inputs import input_paths

OutputFile: TypeAlias = Annotated[
    str | None,
    typer.Option("--output", metavar="FILE", help="Also save the result, as .json or .csv."),
]


def check_output(path: str | None, context: typer.Context) -> None:
    """Call this before a long run, so that its result will have somewhere to go."""
    if path is not None:
        result_suffix(path)
        check_target(path, context)


def check_target(path: str, context: typer.Context) -> None:
    for source in input_paths(context):
        with suppress(OSError):  # a target that does not exist is no input
            read = os.fstat(sys.stdin.fileno()) if source == "-" else Path(source).stat()
            if os.path.samestat(read, Path(path).stat()):
                raise InputError(path, "this is an input file; choose another name for the output")
    require_writable(path)

"""`hmms vectors`."""

from pathlib import Path
from typing import Annotated

import typer

from hereditary_mms import allocate, maximin_shares
from hereditary_mms.display.text import printable
from hereditary_mms.files.json.schema import json_schema
from hereditary_mms.files.json.text import Json, format_json
from hereditary_mms.files.json.writer import as_string, instance_document
from hereditary_mms.files.saving import make_folder, save_whole
from hereditary_mms.testing.curated import Case, curated_cases
from hereditary_mms.testing.scope import kind_of
from hereditary_mms_cli.options.inputs import AsJson
from hereditary_mms_cli.views.terminal import show, show_json


def command(
    folder: Annotated[str, typer.Argument(metavar="DIR", help="Is made if it is missing.")],
    as_json: AsJson = False,
) -> None:
    """Export the curated cases with their shares and witnesses, and their JSON Schema.

    \b
    Example:
      hmms vectors vectors
    """
    vectors = {f"{case.name}.json": _vector(case) for case in curated_cases()}
    make_folder(folder)
    for name, document in (vectors | {"vector.schema.json": _schema()}).items():
        save_whole(Path(folder, name), (format_json(document) + "\n").encode())
    if as_json:
        show_json({"vectors": list(vectors), "schema": "vector.schema.json"})
    else:
        show(printable(f"Wrote {len(vectors)} vectors and vector.schema.json to {folder}."))


def _vector(case: Case) -> dict[str, Json]:
    shares, best = maximin_shares(case.instance), allocate(case.instance, algorithm="optimal")
    return {
        "format": 1,
        "name": case.name,
        "catches": case.catches,
        "kind": kind_of(case.instance),
        "instance": instance_document(case.instance),
        "shares": {agent: str(share.lower) for agent, share in shares.items()},
        "partitions": {agent: share.partition for agent, share in shares.items()},
        "ratio": as_string(best.ratio),
        "allocation": best.allocation,
    }


def _schema() -> Json:
    instance = json_schema()
    text: Json = {"type": "string"}
    number: Json = {"type": "string", "pattern": "^[0-9]+(/[0-9]+)?$"}
    bundle: Json = {"type": "array", "items": text}
    properties: dict[str, Json] = {
        "format": {"const": 1},
        "name": text,
        "catches": text,
        "kind": text,
        "instance": {k: v for k, v in instance.items() if not k.startswith("$")},
        "shares": {"type": "object", "additionalProperties": number},
        "partitions": {
            "type": "object",
            "additionalProperties": {"type": "array", "items": bundle},
        },
        "ratio": {"anyOf": [number, {"type": "null"}]},
        "allocation": {"type": "object", "additionalProperties": bundle},
    }
    shared = {key: instance[key] for key in ("$schema", "$defs")}
    return shared | {"type": "object", "properties": properties, "required": list(properties)}

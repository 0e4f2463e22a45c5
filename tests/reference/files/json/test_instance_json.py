import json
from fractions import Fraction

import pytest

from hereditary_mms import InputError, example, load
from hereditary_mms.constructions.catalogue import CATALOGUE
from hereditary_mms.files.json.instance import instance_from_json
from hereditary_mms.files.json.text import format_json
from hereditary_mms.files.json.writer import instance_document


def with_constraint(**constraint):
    return json.dumps({"valuations": {"ada": {"lab": 1, "loft": 2}}, "constraint": constraint})


@pytest.mark.parametrize("name", CATALOGUE)
def test_every_example_survives_writing_and_reading(name):
    assert instance_from_json(format_json(instance_document(example(name)))) == example(name)


def test_decimals_never_become_floats():
    instance = instance_from_json(
        '{"valuations": [[0.10000000000000000001, 1e2]], "items": [7, "x"]}'
    )
    assert instance.values == {"1": {"7": Fraction(10**19 + 1, 10**20), "x": 100}}


JOB = {"release": 1, "deadline": 3, "duration": 1}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file is empty"),
        ("{", "line 1, column 2: not valid JSON"),
        ("[" * 100_000, "nested too deeply"),
        ("[]", "expected an object"),
        ("{}", "the key 'valuations' is missing"),
        ('{"valuation": []}', "unknown key 'valuation' (did you mean 'valuations'?)"),
        ('{"valuations": [], "format": 2}', "format: this release reads format 1, not 2"),
        ('{"valuations": {}}', "valuations: there must be at least one agent"),
        ('{"valuations": 3}', "valuations: expected a mapping or a matrix"),
        ('{"valuations": [[1, 2], [1]]}', "valuations[1]: expected 2 values"),
        ('{"valuations": [[1, NaN]]}', "valuations[0][1]: 'NaN' is not a finite number"),
        ('{"valuations": [[1e999999999]]}', "valuations[0][0]: the exponent"),
        ('{"valuations": [[1]], "agents": ["a", "b"]}', "agents: 2 names for 1 rows"),
        ('{"valuations": {"a": {"x": 1, "x": 2}}}', "valuations.a: the key 'x' appears twice"),
        (
            '{"valuations": [[1]], "constraint": '
            + '{"type": "all", "of": [' * 40
            + "]}" * 40
            + "}",
            "the limit is 32",
        ),
        (with_constraint(type="conflict"), "constraint: unknown type 'conflict'"),
        (with_constraint(edges=[]), "constraint: the key 'type' is missing"),
        (with_constraint(type="sets", sets=["lab"]), "constraint.sets[0]: expected a list"),
        (
            with_constraint(type="conflicts", edges=[["lab", "lof"]]),
            "constraint.edges[0]: unknown item 'lof' (did you mean 'loft'?)",
        ),
        (with_constraint(type="conflicts", edges=[["lab"]]), "edges[0]: expected two names"),
        (with_constraint(type="conflicts", edges=[["lab", "lab"]]), "conflict with itself"),
        (
            with_constraint(type="budget", sizes={"lab": 1}, budgets=3),
            "constraint.sizes: item 'loft' is missing",
        ),
        (
            with_constraint(type="budget", sizes={"lab": 1, "loft": 1}, budgets={"eve": 3}),
            "constraint.budgets: unknown agent 'eve'",
        ),
        (
            with_constraint(type="cardinality", categories=[{"items": ["lab"], "limit": 1.5}]),
            "constraint.categories[0].limit: expected a whole number",
        ),
        (
            with_constraint(type="intervals", jobs={"lab": JOB, "loft": JOB | {"duration": 4}}),
            "constraint.jobs.loft: a job of duration 4 cannot fit periods 1…3",
        ),
        (
            with_constraint(type="all", of=[{"type": "forest", "endpoint": {}}]),
            "constraint.of[0]: unknown key 'endpoint' (did you mean 'endpoints'?)",
        ),
        (with_constraint(type="per-agent", systems={}), "systems: agent 'ada' is missing"),
    ],
    ids=lambda text: text[:40],
)
def test_bad_files_name_the_place_and_the_cause(text, message):
    with pytest.raises(InputError) as raised:
        instance_from_json(text)
    assert message in str(raised.value)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"absent\.json: cannot read the file"):
        load(tmp_path / "absent.json")

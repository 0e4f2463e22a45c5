"""Tables and pictures for Jupyter."""

import json
from xml.etree import ElementTree

from hypothesis import given, settings

from hereditary_mms import AS_PRINTED, Budget, IndependenceTest, Instance, allocate, example
from hereditary_mms.display.instance import instance_html
from hereditary_mms.display.set_picture import MAX_SETS, maximal_sets, set_system_svg
from hereditary_mms.files.json.instance import instance_from_json
from tests.support import ROOT
from tests.support.brute import Truth, subsets
from tests.support.documents import ALL_KINDS, documents
from tests.support.traces import AWKWARD_NAMES, awkward_instance

SVG = "{http://www.w3.org/2000/svg}"


def cells(html):
    return [[cell.text for cell in row] for row in ElementTree.fromstring(html).iter("tr")]


@settings(max_examples=40)
@given(documents(ALL_KINDS, most_items=6))
def test_maximal_sets_are_those_of_brute_force(document):
    truth, instance = Truth(document), instance_from_json(json.dumps(document))
    family = [part for part in subsets(truth.items) if truth.independent("1", part)]
    expected = {part for part in family if not any(part < other for other in family)}
    assert len(expected) <= MAX_SETS
    assert set(maximal_sets(instance.valuations["1"].system, instance.items)) == expected
    assert len(cells(instance_html(instance))) == 1 + len(truth.items)


def result_html(result):
    return result._repr_html_()


def test_the_picture_of_theorem_3_3_has_its_triples_and_values():
    picture = ElementTree.fromstring(set_system_svg(example("theorem-3.3")))
    texts = list(picture.iter(SVG + "text"))
    item_at = {text.get("x"): int(text.text) for text in texts[1:9]}
    rows = {}
    for dot in picture.iter(SVG + "circle"):
        if dot.get("r") == "8":
            rows.setdefault(dot.get("cy"), set()).add(item_at[dot.get("cx")])
    assert list(rows.values()) == [{1, 2, 3}, {5, 6, 7}, {3, 4, 6}, {7, 8, 2}]
    assert "".join(text.text for text in texts[11:]) == "32" + "32" + "23" + "23"


def test_the_picture_in_the_docs_is_current():
    drawn = (ROOT / "docs/theorem-3.3.svg").read_text(encoding="utf-8")
    assert drawn == set_system_svg(example("theorem-3.3")), "run python -m docs.make_pictures"


def test_sizes_and_budgets_are_the_users_own():
    html = instance_html(
        Instance({"a": {"x": 1}, "b": {"x": 2}}, Budget({"x": 2.5}, {"a": 3, "b": 4}))
    )
    assert cells(html) == [["Item", "a", "b", "Size"], ["x", "1", "2", "5/2"]]
    assert "Independent for b: a bundle that has a size of at most 4." in html


def test_a_users_function_is_not_called():
    asked = []
    assert "<svg" not in instance_html(Instance([[1, 2]], IndependenceTest(asked.append)))
    assert asked == []


def test_a_large_instance_is_cut_with_a_notice():
    html = instance_html(example("random-conflicts", agents=25, items=100))
    assert "40 more rows are not shown" in html
    assert "5 more agents are not shown" in html
    assert "<svg" not in html


def test_a_result_shows_bundles_and_only_a_true_guarantee():
    values = {"ada": {"piano": 8, "desk": 3}, "ben": {"piano": 2, "desk": 5}}
    html = result_html(allocate(values, algorithm="polynomial", complete=True))
    assert [row[:3] for row in cells(html)[1:]] == [["ada", "piano", "8"], ["ben", "desk", "5"]]
    assert "at least 2/5" in html
    assert "Guarantee: none" in result_html(allocate(values, repairs=AS_PRINTED))


def test_names_stay_text():
    instance = awkward_instance()
    for html in instance_html(instance), result_html(allocate(instance)):
        assert not {"script", "img"} & {node.tag for node in ElementTree.fromstring(html).iter()}
        assert [row[0] for row in cells(html)[1:4]] == [*AWKWARD_NAMES[:2], "a\\x1b[2J\\u202eb"]


def test_jupyter_finds_the_tables():
    instance = Instance({"ada": {"lab": 1}})
    result = allocate(instance)
    assert instance._repr_html_() == instance_html(instance)
    assert "Her share" in result._repr_html_()

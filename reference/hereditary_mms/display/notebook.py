"""Teaches Jupyter to show our objects, which themselves know nothing of HTML."""

from hereditary_mms.api.result import Result
from hereditary_mms.model.instance import Instance


def _html(shown: Instance | Result) -> str:
    """Only a notebook asks, so only a notebook pays for these imports."""
    from hereditary_mms.display.html_text import html_table, notebook_output, paragraph
    from hereditary_mms.display.instance import instance_html
    from hereditary_mms.display.result_text import HEADERS, result_rows, result_sentences

    if isinstance(shown, Instance):
        return instance_html(shown)
    sentences = map(paragraph, filter(None, result_sentences(shown)))
    return notebook_output([html_table(HEADERS, list(result_rows(shown))), *sentences])


def install() -> None:
    for shown in Instance, Result:
        setattr(shown, "_repr_html_", _html)  # noqa: B010 - the classes do not declare it

"""Teaches Jupyter to show our objects, which themselves know nothing of HTML."""

from hereditary_mms.api.result import Result
from hereditary_mms.display.html_text import html_table, notebook_output, paragraph
from hereditary_mms.display.instance import instance_html
from hereditary_mms.display.result_text import HEADERS, result_rows, result_sentences
from hereditary_mms.model.instance import Instance


def result_html(result: Result) -> str:
    sentences = map(paragraph, filter(None, result_sentences(result)))
    return notebook_output([html_table(HEADERS, list(result_rows(result))), *sentences])


def install() -> None:
    for shown, html in {Instance: instance_html, Result: result_html}.items():
        setattr(shown, "_repr_html_", html)  # noqa: B010 - the classes do not declare it

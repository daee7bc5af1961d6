"""Every command and query of docs/sql.md, as written."""

import re
from pathlib import Path

import duckdb

PAGE = (Path(__file__).resolve().parents[2] / "docs/sql.md").read_text()
ON_SAMPLE, ON_REAL_DATA = PAGE.split("## A worked example on real data")


def blocks(text, language):
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


def test_every_query_answers_on_the_sample(shell):
    shell(blocks(ON_SAMPLE, "sh")[0])
    views, *queries = blocks(ON_SAMPLE, "sql")
    db = duckdb.connect().execute(views)
    answers = [db.execute(query).fetchall() for query in queries]
    assert len(answers) == 10
    assert answers[0] == [("ok", "", 36, "leaf-01")]
    assert all(specimen.startswith("leaf-") for specimen, _, _ in answers[8])
    assert sum(n for _, _, n in answers[9]) == 36
    for query, rows in zip(queries, answers, strict=True):
        assert rows and all(cell is not None for row in rows for cell in row), query


def test_the_worked_example(shell, real_data):
    Path("mpeg7").symlink_to(real_data / "mpeg7")
    shell(blocks(ON_REAL_DATA, "sh")[0])
    assert duckdb.connect().execute(blocks(ON_REAL_DATA, "sql")[0]).fetchall() == [(1269, 1400)]

import pandas as pd
import pytest

from toss_neo.errors import TossWarning
from toss_neo.importers.findings import Findings
from toss_neo.importers.report import FileReport
from toss_neo.importers.sheet import Sheet


def test_what_is_recorded_is_kept_by_file():
    findings = Findings()
    findings.roles(Sheet("a.csv", pd.DataFrame()), source="from", quality=None)
    for _ in range(2):
        findings.guess("a.csv", "It is a matrix.")
        findings.count("self-loops dropped", 2, "a.csv")
    findings.count("self-loops dropped", 1, "b.csv")
    assert findings.file("a.csv") == FileReport(
        "a.csv", {"source": "from"}, {}, ["It is a matrix."], {"self-loops dropped": 4}
    )
    assert findings.notes == {"self-loops dropped": 5}


def test_a_warning_is_issued_and_kept_once():
    findings = Findings()
    with pytest.warns(TossWarning) as caught:
        findings.warn("Odd.")
        findings.warn("Odd.")
    assert [str(warning.message) for warning in caught] == findings.warnings == ["Odd."]

import re
from pathlib import Path

import pytest

import locostd
from locostd.errors import SchemaError
from locostd.rules.registry import Attachment, attachments
from locostd.standard.codes import codes
from locostd.standard.tables import datatype_names


def test_rules_are_attached_to_known_datatypes():
    named = {name for rule in attachments() if rule.datatypes != "all" for name in rule.datatypes}
    assert named <= set(datatype_names())


def test_codes_explain_only_known_codes():
    assert {other for code in codes().values() for other in code.explains} <= codes().keys()


def test_every_code_can_be_given():
    source = "".join(p.read_text("utf-8") for p in Path(locostd.__file__).parent.rglob("*.py"))
    assert codes().keys() <= set(re.findall(r'"([a-z]+(?:-[a-z]+)+)"', source))


@pytest.mark.parametrize(
    ("rule", "params"), [("columns.nams", {}), ("colums.names", {}), ("columns.names", {"x": 1})]
)
def test_a_mistyped_attachment_is_refused(rule, params):
    with pytest.raises(SchemaError):
        Attachment(rule=rule, checks="", datatypes="all", params=params).apply(None)

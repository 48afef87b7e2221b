import pytest
from grass_dashboard import hosting
from grass_dashboard.gate import is_allowed


@pytest.mark.parametrize(
    ("host", "allowed"),
    [
        ("A.test:80", True),
        ("a.test.", True),
        ("x.b.test", True),
        ("xb.test", False),
        ("a.test.c.test", False),
        ("[", False),
        ("", False),
    ],
)
def test_host_names(host, allowed):
    assert is_allowed(host, ["a.test", "*.b.test"]) == allowed
    assert is_allowed(host, []) and is_allowed(host, ["*"])


def test_a_setting_that_streamlit_no_longer_has_is_noticed(monkeypatch):
    monkeypatch.setattr(hosting, "_RELIED_ON", {"client.renamed": (("none",), "tracebacks may show")})
    assert hosting.settings_not_in_force() == [
        "This version of Streamlit has no setting client.renamed, so tracebacks may show."
    ]

from crosswalks.ead.manual import current_pages
from tests.reference import PROJECT


def test_the_mapping_tables_are_current():
    for page, content in current_pages(PROJECT / "docs/formats").items():
        assert "| Reference code |" in content or "| Dimensions |" in content
        assert page.read_text(encoding="utf-8") == content, "Run: python -m crosswalks.ead.manual"

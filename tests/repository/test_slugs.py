"""A long ingest stops asking the store which slugs are taken, and must still avoid each."""

from repository import slugs


def aid(path, top, codes):
    parts = "".join(
        f"<c><did><unitid>{code}</unitid><unittitle>{top}</unittitle></did></c>" for code in codes
    )
    did = f"<did><unitid>{top}</unitid><unittitle>Invented</unittitle></did>"
    path.write_text(f'<ead><eadheader/><archdesc level="fonds">{did}<dsc>{parts}</dsc></archdesc></ead>')
    return path


def test_no_slug_is_given_twice_once_the_store_has_been_read_through(archive, tmp_path, monkeypatch):
    held = [f"Old-{n}" for n in range(60)]
    archive.ingest(aid(tmp_path / "a.xml", "A", held))
    archive.withdraw("Old-59", why="A test")
    filters, made = [], slugs.SlugFilter.__init__
    monkeypatch.setattr(
        slugs.SlugFilter, "__init__", lambda *given: (filters.append(given[0]), made(*given))[1]
    )
    monkeypatch.setattr(slugs, "_ASKED_FIRST", 3)

    fresh = [f"new-{n}" for n in range(20)]
    first = aid(tmp_path / "b.xml", "B", [*fresh, *(code.upper() for code in held)])
    archive.ingest([first, aid(tmp_path / "c.xml", "C", fresh)], as_new=True)

    assert filters[-1].is_complete
    iris = [line.iri.lower().rpartition("/")[2] for line in archive.tree()]
    assert len(set(iris)) == len(iris) == 3 + 59 + 80 + 20
    assert "old-59" not in iris and set(fresh) <= set(iris)

import io

from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from crosswalks.xml.streaming import XmlStream
from crosswalks.xml.trees import detach, unwrap
from crosswalks.xml.writing import serialize, xml_safe


@given(st.text(min_size=1))
def test_any_text_comes_back_from_a_stream(text):
    written = io.BytesIO()
    stream = XmlStream(written)
    with stream.element("a", {"value": text}):
        stream.leaf("b", text)
    root = etree.fromstring(written.getvalue())
    assert root.get("value") == (root[0].text or "") == xml_safe(text)


def test_a_control_character_that_parts_words_becomes_a_space():
    assert xml_safe("one\x0btwo\x00s") == "one twos"


def test_indenting_leaves_mixed_content_alone():
    written = serialize(etree.fromstring("<a><p>x<b>y</b><b>z</b></p></a>"))
    assert b"\n  <p>x<b>y</b><b>z</b></p>\n" in written


def test_taking_markup_away_keeps_the_words_apart():
    root = etree.fromstring("<p>one<b>two</b>three<c>gone</c>four</p>")
    unwrap(root[0])
    detach(root[0])
    assert root.text == "one two three four"

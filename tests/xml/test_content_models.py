import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crosswalks.xml.content_models import ContentModel, Edit

MODELS = ["a? (b | c)+", "a b* (c d?)*", "(a? b+)? | d", "a (b | c d) a*"]
NAMES = st.lists(st.sampled_from("abcd"), max_size=6)


@pytest.mark.parametrize("expression", MODELS)
@given(names=NAMES)
def test_a_model_agrees_with_the_same_regular_expression(expression, names):
    expected = re.fullmatch(expression.replace(" ", ""), "".join(names))
    assert ContentModel(expression).accepts(names) == bool(expected)


@pytest.mark.parametrize("expression", MODELS)
@given(names=NAMES)
def test_the_edits_make_any_children_acceptable(expression, names):
    model = ContentModel(expression)
    for edit in reversed(model.edits(names)):
        names[edit.index : edit.index + (not edit.insert)] = [edit.insert] if edit.insert else []
    assert model.accepts(names)


def test_a_child_goes_if_what_it_needs_may_not_be_supplied():
    model = ContentModel("a (b c)*")
    assert model.edits(["a", "b"]) == [Edit(2, "c")]
    assert model.edits(["a", "b"], never_insert={"c"}) == [Edit(1)]

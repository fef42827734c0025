"""A polars table gets the answer that its pandas twin gets."""

import warnings

import pandas as pd
import polars as pl
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from locostd import datatypes
from tests.datatypes.gaitmap_calls import build
from tests.datatypes.strategies import CONVERSIONS, VERDICTS

CALLS = VERDICTS | CONVERSIONS


def flat(value):
    if isinstance(value, pd.DataFrame):
        assume(value.columns.nlevels == 1)
        return value.reset_index(drop=value.index.names == [None])
    return {name: flat(item) for name, item in value.items()} if isinstance(value, dict) else value


def in_polars(value, lazy, nan_to_null):
    if isinstance(value, pd.DataFrame):
        table = pl.from_pandas(value, nan_to_null=nan_to_null)
        return table.lazy() if lazy else table
    if isinstance(value, dict):
        return {name: in_polars(item, lazy, nan_to_null) for name, item in value.items()}
    return value


def plain(value):
    if isinstance(value, pd.DataFrame):
        value = pl.from_pandas(flat(value))
    if isinstance(value, pl.DataFrame | pl.LazyFrame):
        return value.lazy().fill_nan(None).collect().to_dict(as_series=False)
    if isinstance(value, dict):
        return {name: plain(item) for name, item in value.items()}
    return [plain(item) for item in value] if isinstance(value, list | tuple) else value


def outcome(name, keywords):
    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            return plain(getattr(datatypes, name)(**keywords))
    except (datatypes.ValidationError, ValueError) as error:
        return type(error)


@pytest.mark.parametrize("family", CALLS)
@given(data=st.data(), lazy=st.booleans(), nan_to_null=st.booleans())
def test_same_answer(family, data, lazy, nan_to_null):
    call = data.draw(CALLS[family])
    keywords = flat({name: build(spec) for name, spec in call["keywords"].items()})
    twin = in_polars(keywords, lazy, nan_to_null)
    assert outcome(call["name"], twin) == outcome(call["name"], keywords)

"""Run one call, described as JSON, against locostd or gaitmap, and describe its result as JSON.

Run as a script in gaitmap's environment, it answers one call for each line of input.
"""

import json
import sys
import warnings

import numpy as np
import pandas as pd


def build(spec):
    if not isinstance(spec, dict):
        return tuple(spec) if isinstance(spec, list) else spec
    if "sensors" in spec:
        return {name: build(table) for name, table in spec["sensors"].items()}
    table = pd.DataFrame({name: np.array(v, dtype=kind) for name, kind, v in spec["columns"]})
    if spec.get("levels"):
        table.columns = pd.MultiIndex.from_tuples(
            [name.split("/") for name in table.columns], names=[None] * spec["levels"]
        )
    return table.set_index(spec["index"]) if spec.get("index") else table


def describe(value):
    if isinstance(value, pd.DataFrame):
        cells = value.astype(object).where(value.notna(), None)
        return {
            "index_names": list(value.index.names),
            "index": [str(key) for key in value.index.tolist()],
            "columns": [[str(name), cells[name].tolist()] for name in value.columns],
            "numbers": [str(kind) for kind in value.select_dtypes("number").dtypes],
        }
    if isinstance(value, dict):
        return [[name, describe(item)] for name, item in value.items()]
    if value is None or isinstance(value, str | bool):
        return value
    return [describe(item) for item in value]


def answer(library, call):
    target = getattr(library, call["name"])
    if not callable(target):
        return {"value": target}
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            keywords = {name: build(spec) for name, spec in call["keywords"].items()}
            return {"value": describe(target(**keywords))}
    except Exception as error:
        return {"error": type(error).__name__}


def signatures(library, names):
    import inspect

    return {
        name: [[p.name, repr(p.default)] for p in inspect.signature(item).parameters.values()]
        for name in names
        if inspect.isfunction(item := getattr(library, name))
    }


def serve():
    from types import SimpleNamespace

    from gaitmap.utils import consts, datatype_helper, stride_list_conversion

    gaitmap = SimpleNamespace(**vars(consts) | vars(datatype_helper) | vars(stride_list_conversion))
    functions = [
        name
        for name, item in vars(gaitmap).items()
        if not name.startswith("_") and getattr(item, "__module__", "").startswith("gaitmap.")
    ]
    for line in sys.stdin:
        call = json.loads(line)
        reply = signatures(gaitmap, functions) if call == "signatures" else answer(gaitmap, call)
        print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    serve()

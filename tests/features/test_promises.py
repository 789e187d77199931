"""Programs written against release 0.1.0 keep working, and what they stored still opens."""

import copy
import io
import json
import pickle
import subprocess
import sys
from pathlib import Path

import pytest
import sympy as sp
from released_objects import COMMANDS, OBJECTS, attributes, json_of, signature

import opfamilies as op

FOLDER = Path(__file__).parent / "released"
RELEASED = json.loads((FOLDER / "interface.json").read_text())
PICKLES = pickle.loads((FOLDER / "objects.pickle").read_bytes())


def assert_extends(new, old):
    """Old calls still bind: the old parameters come first, and the new ones have defaults."""
    assert new[: len(old)] == old
    assert all(default is not None or "VAR" in kind for _, kind, default in new[len(old) :])


def test_names_and_signatures():
    assert set(RELEASED["names"]) <= set(op.__all__)
    for name, old in RELEASED["functions"].items():
        assert_extends(signature(getattr(op, name)), old)
    for name, parameters in RELEASED["parameters"].items():
        assert list(getattr(op, name)().parameters) == parameters


@pytest.mark.parametrize("name", RELEASED["attributes"])
def test_attributes(name):
    value = op.Family if name == "Family" else OBJECTS[name]()
    found = attributes(value)
    for attribute, old in RELEASED["attributes"][name].items():
        assert attribute in found
        if old is not None:
            assert_extends(found[attribute], old)


def assert_only_gains_keys(new, old, key=""):
    if isinstance(old, dict):
        for name, value in old.items():
            assert_only_gains_keys(new[name], value, name)
    elif isinstance(old, list):
        assert len(new) >= len(old)
        for found, value in zip(new, old):
            assert_only_gains_keys(found, value, key)
    elif key in ("text", "latex"):  # these are for the eye, and may get prettier
        assert isinstance(new, str) and new
    else:
        assert new == old, key


@pytest.mark.parametrize("command", COMMANDS)
def test_json_only_gains_keys(command):
    assert_only_gains_keys(json_of(command), RELEASED["json"][command])


def assert_same(loaded, fresh):
    assert type(loaded) is type(fresh) and str(loaded) == str(fresh)
    if isinstance(fresh, op.Family):
        assert loaded == fresh and loaded.polynomial(3) == fresh.polynomial(3)
    elif isinstance(fresh, sp.Basic | op.Orthogonality | op.Report | op.SumRecurrence):
        assert loaded == fresh
    if hasattr(fresh, "verify"):
        assert loaded.verify() and loaded.coefficients == fresh.coefficients


@pytest.mark.parametrize("name", OBJECTS)
def test_old_pickles_load(name):
    assert_same(pickle.loads(PICKLES[name]), OBJECTS[name]())


def test_old_pickles_load_without_an_import():
    program = "import pickle, sys; print(pickle.load(sys.stdin.buffer))"
    done = subprocess.run(
        [sys.executable, "-c", program],
        input=PICKLES["connection"],
        capture_output=True,
        check=True,
    )
    assert done.stdout.decode().strip() == str(OBJECTS["connection"]())


class PublicOnly(pickle.Unpickler):
    def find_class(self, module, name):
        assert not module.startswith("opfamilies."), (module, name)
        return super().find_class(module, name)


@pytest.mark.parametrize("name", OBJECTS)
def test_new_pickles_name_only_public_things(name):
    value = OBJECTS[name]()
    for twin in (
        PublicOnly(io.BytesIO(pickle.dumps(value))).load(),
        copy.copy(value),
        copy.deepcopy(value),
    ):
        assert_same(twin, value)

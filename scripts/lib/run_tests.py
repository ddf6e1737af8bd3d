"""Pytest's entry inside FreeCAD. Started by `scripts/test`."""

import sys

import pytest

sys.exit(pytest.main(sys.argv[1:]))

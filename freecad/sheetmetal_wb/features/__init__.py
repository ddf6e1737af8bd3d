"""Document objects and their `make_*` functions.

A saved document holds the module and class name of each proxy, so these names never change.
"""

"""The separator that numba compiles. It works the overlap out of a layout as `separation` describes.

Read `table` for all the data, `mapping` and `depths` for how deep two poses lie in each other, `neighbours` for
which parts are near a place, `moves` for one part's move and `passes` for all parts'. `separator` is the way in from
Python. Only workers import these modules, since numba is slow to load; `accelerator` sees to that.
"""

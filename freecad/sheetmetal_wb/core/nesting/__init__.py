"""Laying blanks out on stock. It takes blanks with their quantities, and gives a verified layout.

Read `job` for what goes in and comes out, and `nest` for the steps. `envelope` and `problem` turn the job into
polygons. `boxes`, `raster` and `filling` make a first layout. `search` improves it by `shrinking`, `separation` and
`compaction`, on the maps of `lattice` and `no_fit`. `verify` checks the result. `docs/nesting.md` has the method.

For common lines, `sharing` runs the search on `blocks` that `tiling` and `pairing` make, and `snapping` slides parts
together afterwards. `common_line` says what is then cut.

`cutting_order` puts a sheet's `contours` in order. Where they share edges, `shared_order` does, with `stroke_route`.
"""

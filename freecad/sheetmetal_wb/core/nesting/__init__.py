"""Laying blanks out on stock. It takes blanks with their quantities, and gives a verified layout.

Read `job` for what goes in and comes out, `nest` for the way in, and `stages` for the steps. `envelope`, `angles`,
`poses` and `problem` turn the job into polygons. `boxes`, `raster` and `filling` make a first layout. `verify` checks
the result. `docs/nesting.md` has the method.

The search works on a `grid`, with the `choices` of poses. `emptying` and `exchange` move parts between sheets.
`batches`, `search` and `shrinking` shorten the last sheet, and `compaction` finishes it. All stand on a
separator, which `separation` describes. `engines` has the two: `mapped`, on the maps of `lattice` and `no_fit`, and
`compiled`, which `accelerator` loads where there is numba.

For common lines, `sharing` runs the search on `blocks` that `tiling` and `pairing` make, and `snapping` slides parts
together afterwards. `common_line` says what is then cut.

`cutting_order` puts a sheet's `contours` in order. Where they share edges, `shared_order` does, with `stroke_route`.
"""

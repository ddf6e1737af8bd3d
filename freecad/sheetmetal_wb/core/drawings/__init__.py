"""Pictures and pages for people. They take a sheet, a plan or a nest, and give SVG and PDF.

Read `page`, the paper that all draw on, with `fonts` and `pdf`.
`bend_drawing` puts `dimensioned_blank` and `folded_view` on a page, and `setup_sheet` a plan's strokes.
`svg` is the picture of a part or a nested sheet, and `nest_files` writes all that a nest gives, in the time that
`nest_timing` keeps for it. `nested_sheet` draws each sheet; `sheet_page` puts its `sheet_figures`, `sheet_views` and
`part_list` on paper.
"""

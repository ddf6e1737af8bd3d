"""Pictures and pages for people. They take a sheet, a plan or a nest, and give SVG and PDF.

Read `page`, the paper that all draw on, with `fonts` and `pdf`.
`sections`, `section_measures`, `folded_size`, `blank_places` and `blank_features` find what there is to measure.
`bend_drawing` lays out `dimensioned_blank`, `folded_view`, each `section_view` with its `shortening`, the
`drawing_tables` and the `title_block`; `clear_space` keeps their texts apart.
`setup_sheet` shows a plan, in `setup_words` and `step_words`, with `station_views` and `stroke_views`.
`techdraw` plans a page of TechDraw's views, and `single_page` draws a saved page that is one picture.
`svg` is the picture of a part or a nested sheet, and `nest_files` writes all that a nest gives, in the time that
`nest_timing` keeps for it. `nested_sheet` draws each sheet; `sheet_page` puts its `sheet_figures`, `sheet_views` and
`part_list` on paper. `fault_picture` marks a check's faults on the blank.
"""

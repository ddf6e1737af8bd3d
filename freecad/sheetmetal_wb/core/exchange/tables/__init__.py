"""Tables that shops keep, from CSV, workbooks and INI files: bend tables, job lists and press brakes.

`bend_tables` tells a bend table's format, and has `table_columns` or `gauge_tables` read it. `k_standard` and
`table_rows` say what its numbers mean. `brake_file` stands alone. For job lists read `job_file`, then
`job_columns` and `job_header` for the headings, `job_cells` and `priorities` for the values, and `job_paths` for the
files.
"""

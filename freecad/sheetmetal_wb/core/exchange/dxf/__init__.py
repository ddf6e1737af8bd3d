"""Flat patterns to and from DXF.

To follow one out, read `layers` (what goes on each), `options`, `annotation` with `free_spot`, `stroke_font`, and
`writing` with `entities`. `nested_marks` is what the options put on a blank in a nest. To follow one in, read
`read_options` (how the user overrules it) and `drawing` (what comes of it), and then `reading`, which has `opening`
open the file and the package `reader` give each entity its role. `blanks` makes parts for a nest of that.
`stock` is what they are cut from, with `remnants` for a remnant's drawing and `offcuts` for the parts that it may take.
"""

"""Whether a part keeps to a shop's rules. It takes a sheet, the rules and the dies' openings, and gives the faults.

Read `rules`, `fault` and `check`, then the checks themselves: `bends`, `holes`, `cuts`, `narrows`, `stock`, `collision`
and `form_collision`. The last two stand on `probing`. `contact` finds what only touches, for features to part or to
warn of. What needs the brake is joined to these in `review`, a layer above.
"""

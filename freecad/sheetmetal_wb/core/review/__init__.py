"""All that is wrong with a part. It takes a sheet, a shop's rules and its brake, and gives one list of faults.

`review` joins what `checks` measures to what `sequencing` finds at the brake, so that the two agree.
`at_brake` gives the planner's findings their severities, and `merging` lists once what both have found.
"""

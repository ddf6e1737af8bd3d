"""Can the part be made?"""

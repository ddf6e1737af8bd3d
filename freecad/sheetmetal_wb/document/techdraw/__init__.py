"""Keeping a TechDraw page in step with a plan from `core/drawings/techdraw`.

The *drawing* is our own object, a folder of the shapes that the views show. It writes to the page's objects, and they
do not depend on it. Read `members`, which says how it finds them and tells its own values from the user's; then
`shapes`, `annotations`, `projection` and `page`.
"""

"""What a TechDraw page of a part shows, and where. It takes a sheet, and knows nothing of FreeCAD.

Read `subjects`, which defines the words. `blank`, `profile` and `folded` each make one kind of subject, and `profile`
gets its shape from `chains`. `table` is the bend table with the notes, and `layout` gives all a scale and a place.
`document/techdraw` turns the result into TechDraw's objects.
"""

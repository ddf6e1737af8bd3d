"""In which order, and on which tools, a part is bent. It takes a sheet and a brake, and gives a plan.

Read `brake`, `plan` and `steps` first. `docs/sequencing.md` describes the model. The rest, as a plan comes about:

- `work` settles how each bend is made, with `lines`, `forming`, `jogs`, `hems`, `bumping` and `fittings`.
  It gives the `strokes`.
- `stance` puts the part at the machine for one stroke, with `wires` and `walking`. `ways` tries the tools on it, with
  `seats`, `gauging` and `removal`.
- `search` finds the order that `costs` least, and `attempts` changes the work where there is none.
  `pinning` stands in for the search where the user gives the order.
- `stations` lays the tools along the bed. `cautions` warns, or else `reasons` and `cures` say what is blocked.
- `scene` shows a stroke.
"""

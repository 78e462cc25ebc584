"""Reports: each is a pure function of a record.

`text`, `view`, `offsets`, `facts` and `summary` decide what is said. `terminal`, `junit`,
`markdown` and `html` lay it out, so that no two reports can disagree.
"""

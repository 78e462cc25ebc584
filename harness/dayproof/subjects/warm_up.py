"""Importing this compiles the patterns that each worker needs to read a subject's source.

It is for a template process, whose workers inherit them.
"""

import inspect

from dayproof.subjects.detection.names import roles_named

roles_named("year")
inspect.getblock(["def f():\n", "    pass\n"])

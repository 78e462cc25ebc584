"""As `warm_up`, for the C++ compiler."""

from dayproof.subjects.c.warm_up import ask_compiler

ask_compiler("c++")

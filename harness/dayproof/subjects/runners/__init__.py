"""What JavaScript, Java, Go and Rust share: each runs its subject in a process of its own.

That process is the *runner*. docs/languages.md says what it must answer.
"""

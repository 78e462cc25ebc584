"""Java subjects: a method of a source file, or an expression over the JDK and a class path."""

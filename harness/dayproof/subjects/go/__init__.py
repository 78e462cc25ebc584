"""Go functions, built into a runner by the project's own `go`."""

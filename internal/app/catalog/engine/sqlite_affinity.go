package engine

import (
	"slices"
	"strings"
)

// affinity returns the type that CREATE TABLE … AS gives a column of a declared type.
func affinity(declared string) string {
	declared = strings.ToUpper(declared)
	has := func(parts ...string) bool {
		return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(declared, part) })
	}
	switch {
	case has("INT"):
		return "INT"
	case has("CHAR", "CLOB", "TEXT"):
		return "TEXT"
	case has("BLOB") || declared == "":
		return ""
	case has("REAL", "FLOA", "DOUB"):
		return "REAL"
	}
	return "NUM"
}

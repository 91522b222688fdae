// Package version says which release a tool is, and which Go built it.
package version

import (
	"fmt"
	goversion "go/version"
	"runtime"
	"runtime/debug"
	"strings"
)

const module = "github.com/linqvet/linqvet"

// String returns the release of this module, and the version of Go.
func String() string {
	v := ""
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, m := range append(info.Deps, &info.Main) {
			if m.Path == module {
				v = m.Version
			}
		}
	}
	if v == "" {
		v = "(devel)"
	}
	return v + " " + runtime.Version()
}

// CheckGo returns an error if this tool was built with a Go older than that of the code it is to read.
func CheckGo(tool, needed string) error {
	built, _, _ := strings.Cut(runtime.Version(), " ")
	needed, _, _ = strings.Cut(needed, " ")
	if !goversion.IsValid(built) || goversion.Compare(goversion.Lang(needed), goversion.Lang(built)) <= 0 {
		return nil
	}
	return fmt.Errorf("this %s was built with %s and cannot read code for %s; rebuild it with that Go (go install %s/cmd/%[1]s), or run it as \"go tool %[1]s\", which always matches",
		tool, built, needed, module)
}

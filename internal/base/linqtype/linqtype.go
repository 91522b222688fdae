// Package linqtype recognises queries, tables and schema structs among the types of go/types.
package linqtype

import (
	"go/types"

	"github.com/linqvet/linqvet/translate/tree"
)

// IsNamed reports whether obj is the named type of the package with the given path.
func IsNamed(obj *types.TypeName, path, name string) bool {
	return obj.Name() == name && obj.Pkg() != nil && obj.Pkg().Path() == path
}

// IsQuery reports whether t is a linq.Query.
func IsQuery(t types.Type) bool {
	named, ok := types.Unalias(t).(*types.Named)
	return ok && IsNamed(named.Obj(), tree.LinqPath, "Query")
}

// IsTable reports whether t is written as linq.Table, perhaps through further aliases.
func IsTable(t types.Type) bool {
	alias, ok := t.(*types.Alias)
	return ok && (IsNamed(alias.Obj(), tree.LinqPath, "Table") || IsTable(alias.Rhs()))
}

// IsSchema reports whether t is a struct that has or embeds tables, or points to one.
func IsSchema(t types.Type) bool {
	if ptr, ok := types.Unalias(t).(*types.Pointer); ok {
		t = ptr.Elem()
	}
	return hasTables(t)
}

func hasTables(t types.Type) bool {
	s, ok := t.Underlying().(*types.Struct)
	if !ok {
		return false
	}
	for f := range s.Fields() {
		if IsTable(f.Type()) || f.Embedded() && hasTables(f.Type()) {
			return true
		}
	}
	return false
}

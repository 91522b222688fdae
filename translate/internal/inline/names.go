package inline

import (
	"go/token"
	"unicode"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/tree"
)

// This file names the variables that inlining adds, for whoever reads the generated code.

func exportedName(name string) string {
	letters := []rune(name)
	letters[0] = unicode.ToUpper(letters[0])
	return string(letters)
}

var resultNames = map[tree.Op]string{
	tree.Count: "count", tree.Any: "exists", tree.Every: "allMatch", tree.Contains: "contains", tree.First: "first", tree.Last: "last",
	tree.Sum: "sum", tree.SumOf: "sum", tree.Average: "average", tree.Min: "least", tree.Max: "greatest", tree.ToSlice: "rows",
	tree.Insert: "inserted", tree.InsertAll: "inserted", tree.InsertReturning: "inserted", tree.InsertFrom: "inserted",
	tree.InsertNew: "inserted", tree.Upsert: "stored", tree.Merge: "stored",
	tree.Update: "updated", tree.UpdateReturning: "updated", tree.Delete: "deleted", tree.DeleteReturning: "deleted",
}

// resultName returns the name for the result of a query that op ends.
func resultName(op tree.Op) string {
	if name := resultNames[op]; name != "" {
		return name
	}
	return "result"
}

// argumentName returns the name for a variable that saves an argument of op.
func argumentName(op tree.Op, t *tree.Type) string {
	switch {
	case op == tree.Take:
		return "limit"
	case op == tree.Skip:
		return "offset"
	case t.IsQuery():
		return "list"
	case t.Kind == tree.KindFunc:
		return "f"
	case t.Kind == tree.KindStruct && t.Name != "":
		return gosrc.LocalName(t.Name)
	}
	return "value"
}

// flagName returns the name for a variable which says that cond held: hasCity for f.City != "".
func flagName(cond tree.Expr) string {
	switch cond := cond.(type) {
	case *tree.Field:
		return gosrc.LocalName(cond.Name())
	case *tree.Ref:
		return "if" + exportedName(cond.Var.Name)
	case *tree.Binary:
		if subject := subjectOf(cond.X); subject != "" && (cond.Op == token.NEQ || cond.Op == token.GTR) {
			return "has" + exportedName(subject)
		}
		if cond.Op == token.LAND {
			return flagName(cond.Y)
		}
	}
	if subject := subjectOf(cond); subject != "" {
		return "by" + exportedName(subject)
	}
	return "taken"
}

// subjectOf returns the name of the first variable or field that e reads, or "".
func subjectOf(e tree.Expr) (name string) {
	if e == nil {
		return ""
	}
	tree.Has(e, func(e tree.Expr) bool {
		switch e := e.(type) {
		case *tree.Field:
			name = e.Name()
		case *tree.Ref:
			name = e.Var.Name
		}
		return name != ""
	})
	return name
}

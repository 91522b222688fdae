package catalog

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/app/catalog/engine"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

// checkSelect compares the columns of a user's SELECT with its row type, also those that no query uses. It reports whether they agree.
func (c *check) checkSelect(q *plan.Query, user plan.UserSelect, s *source) (bool, error) {
	at := tree.Origin{Pos: user.Decl, End: user.Decl + token.Pos(len(user.Function))}
	declares := func(file *ast.File) bool { return file.FileStart <= user.Decl && user.Decl < file.FileEnd }
	if !slices.ContainsFunc(c.in.Files, declares) {
		at = originOf(q)
	}
	const writes = false
	results, err := s.Results(c.ctx, samples(user.Probe, writes)[0])
	if refusal, refused := errors.AsType[*engine.Refusal](err); refused {
		c.report(at, finding.Schema, "refused "+s.dialect, "the SELECT of %s does not prepare against %s: %s", user.Function, s.name, refusal.Reason)
		return false, nil
	} else if err != nil {
		return false, err
	}
	agrees := true
	for _, field := range user.Fields {
		if fault := faultOfResult(field, results, s); fault != "" {
			agrees = false
			c.report(at, finding.Schema, "column "+field.Name, "against %s, the SELECT of %s %s", s.name, user.Function, fault)
		}
	}
	return agrees, nil
}

// faultOfResult returns why a field cannot be read from the results of a SELECT, or "".
func faultOfResult(field mapping.Column, results []engine.Result, s *source) string {
	var names []string
	var found []engine.Result
	for _, result := range results {
		names = append(names, result.Name)
		if result.Name == field.Name || s.schema.FoldsColumns && strings.EqualFold(result.Name, field.Name) {
			found = append(found, result)
		}
	}
	switch {
	case len(found) == 0:
		return fmt.Sprintf("has no column %q for field %s; name one so with AS (it has %s)", field.Name, field.Field.Name, strings.Join(names, ", "))
	case len(found) > 1:
		return fmt.Sprintf("has two columns named %q; rename one with AS", field.Name)
	case slices.Contains(unreadableFamilies(field), found[0].Family):
		return fmt.Sprintf("gives %s as column %q, which field %s of type %s cannot read; cast it, or change the field",
			found[0].Family, field.Name, field.Field.Name, field.Field.Type)
	}
	return ""
}

// unreadableFamilies returns the sorts of columns that a field surely cannot read. An engine says too little of a result to tell more.
func unreadableFamilies(field mapping.Column) []engine.Family {
	t := mapping.Payload(field.Field.Type)
	switch {
	case mapping.NeedsScan(t):
		return nil
	case t.IsInteger() || t.Kind == tree.KindFloat || field.Unit != 0:
		return []engine.Family{engine.Texts, engine.Instants}
	case field.Class == mapping.Time:
		return []engine.Family{engine.Numbers}
	}
	return nil
}

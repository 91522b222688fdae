package translate

import (
	"fmt"
	"slices"

	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/bind"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/tree"
)

// Fits reports whether a field can read a real column and, if not, what to declare
// instead. Like [Compile], it is for the tools of this module.
func Fits(dialectName string, field mapping.Column, table *dbschema.Table, column *dbschema.Column) (fits bool, advice string) {
	d := dialect.Lookup(dialectName)
	c := dialect.Column{Column: field, TableName: table.Name, Table: table, Real: column}
	if _, _, fits := d.TypeOfColumn(c); fits {
		return true, ""
	}
	return false, d.Advice(c)
}

// misjudged is plan.Query.Misjudged. It translates the query again with the real
// types of the columns that are not plain, and sees whether anything changes.
func (c *compiler) misjudged(q *plan.Query, modelled tree.Expr, db *dbschema.Database) (column string) {
	i := slices.IndexFunc(q.Statements, func(s *plan.Statement) bool { return s.Dialect == db.Dialect })
	if i < 0 || q.Statements[i].Real != nil {
		return ""
	}
	assumed := outline(q.Statements[i])
	var columns []bind.RealColumn
	changes := func(counts func(string) bool) bool {
		opts := bind.Options{Dialect: dialect.Lookup(db.Dialect), PkgPath: c.Pkg.Path(), Runs: runs(q.Run), OnTrial: counts}
		opts.Catalog = func(*tree.Schema) *dbschema.Database { return db }
		bound, findings := bind.Query(modelled, opts)
		if bound == nil {
			return false
		}
		if columns == nil {
			columns = bound.Real
		}
		if findings.Blocks() {
			return true
		}
		s, err := backEnd{dialect: opts.Dialect}.finish(bound)
		return err != nil || outline(s) != assumed
	}
	contain(q.Run.Origin, new(finding.List), func() { // should the compiler fail, there is no advice
		if !changes(func(string) bool { return true }) {
			return
		}
		for _, real := range columns {
			if changes(func(name string) bool { return name == real.Name }) {
				column = real.Name
				return
			}
		}
	})
	return column
}

// outline returns text that differs for two statements unless they run and are read alike.
func outline(s *plan.Statement) string {
	text := s.SQL.Preview().SQL
	s.Exprs(func(e tree.Expr) {
		tree.Inspect(e, func(e tree.Expr) bool {
			switch e := e.(type) {
			case *tree.Column:
				text += fmt.Sprintln(e.Index, e.Reader)
			case *tree.Func:
				if e.Pkg == gosrc.Runtime {
					text += e.Name + "\n"
				}
			}
			return true
		})
	})
	return text
}

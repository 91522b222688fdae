package dialect

import (
	"strings"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// postgresLike spells a search in a column as LIKE, for which the planner has
// statistics and a trigram index can serve. Of position it guesses that a third
// of the rows pass.
//
//	position(? IN x) > 0  =>  x LIKE ?
func postgresLike(d *Dialect, cond sqlir.Expr) sqlir.Expr {
	call := d.asCall(cond, Contains)
	if call == nil {
		return cond
	}
	part := call.Args[0]
	column := call.Args[1]
	if !sqlir.IsTableColumn(column) || column.Kind() != sqlir.KindText || part.Kind() != sqlir.KindText {
		return cond
	}
	pattern := containsPattern(part)
	if pattern == nil {
		return cond
	}
	return sqlir.Replacing(cond, d.Apply(like, sqlir.Bool, column, pattern))
}

// containsPattern returns the pattern of LIKE that finds part anywhere, or nil
// if part is neither a parameter nor a literal that needs no escapes.
func containsPattern(part sqlir.Expr) sqlir.Expr {
	switch part := part.(type) {
	case *sqlir.Param:
		return Param(part.Go, sqlir.Text, "ContainsPattern")
	case *sqlir.Literal:
		if part.SQL[0] == '\'' && !strings.ContainsAny(part.SQL, "%_") {
			return sqlir.NewLiteral(sqlir.Text, "'%"+part.SQL[1:len(part.SQL)-1]+"%'")
		}
	}
	return nil
}

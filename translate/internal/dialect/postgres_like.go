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
func postgresLike(d *Dialect, cond *sqlir.Expr) *sqlir.Expr {
	if cond.Op != sqlir.OpForm || cond.Form.Name != "strings.Contains" {
		return cond
	}
	var pattern *sqlir.Expr
	part, column := cond.Args[0], cond.Args[1]
	switch {
	case !column.IsTableColumn() || column.Kind != sqlir.Text || part.Kind != sqlir.Text:
		return cond
	case part.Op == sqlir.OpParam:
		pattern = Bind(part.Param.Go, sqlir.Text, "ContainsPattern")
	case part.Op == sqlir.OpLiteral && part.Text[0] == '\'' && !strings.ContainsAny(part.Text, "%_"):
		pattern = sqlir.Literal(sqlir.Text, "'%"+part.Text[1:len(part.Text)-1]+"%'")
	default:
		return cond
	}
	like := d.Call("like", sqlir.Bool, column, pattern)
	like.Notes, like.Terms = cond.Notes, cond.Terms
	return like
}

package dialect

import (
	"strings"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// Writes says how the engine changes tables, and locks rows.
type Writes struct {
	Returning     bool   // a write can return its rows
	ReturningOn   string // otherwise, the one engine of the dialect on which an INSERT can
	Joins         bool   // it has UPDATE t JOIN … and DELETE t FROM t JOIN …, in place of UPDATE t … FROM
	Limits        bool   // UPDATE and DELETE take ORDER BY and LIMIT
	CountsChanged bool   // UPDATE reports only the rows that really changed, so the matched ones are counted first
	DefaultRow    string // follows INSERT INTO t, for a row with no values
	DefaultValue  string // stands in a tuple for a column's default; without it, the column is left out
	OverridesAuto string // precedes VALUES, if a value for a numbered column needs saying
	Conflicts     Conflicts

	// Locks gives the clause for each lock, less SKIP LOCKED. An engine whose writers take turns has none.
	Locks      map[sqlir.Lock]string
	NamesLocks bool // the clause names its tables after OF; otherwise it is for all those of its SELECT

	// Rechecks says that a write which has waited for a row tests the row's new values against its filter,
	// and nothing else anew. Otherwise a write reads the latest rows, and a SELECT does so only where it locks.
	Rechecks bool
}

// Conflicts says how an INSERT meets a row whose key is taken. Its names are quoted.
type Conflicts struct {
	Change   func(keys []string) string // precedes the assignments to that row
	Skip     func(keys []string) string // passes over the new row; it is nil if there is no such clause
	Proposed func(column string) string // is a column of the new row
	Number   string                     // makes the column {0} of a changed row the id that the INSERT reports
}

// onConflict is for the engines that spell it as PostgreSQL does.
var onConflict = Conflicts{
	Change:   func(keys []string) string { return "ON CONFLICT (" + strings.Join(keys, ", ") + ") DO UPDATE SET" },
	Skip:     func(keys []string) string { return "ON CONFLICT (" + strings.Join(keys, ", ") + ") DO NOTHING" },
	Proposed: func(column string) string { return "excluded." + column },
}

var onDuplicateKey = Conflicts{
	Change:   func([]string) string { return "ON DUPLICATE KEY UPDATE" },
	Proposed: func(column string) string { return "VALUES(" + column + ")" },
	Number:   "LAST_INSERT_ID({0})",
}

// Renumbered returns the value for the auto column of a changed row, with which an INSERT reports that row's id.
func (d *Dialect) Renumbered(column sqlir.Expr) sqlir.Expr {
	return d.fill(strict(d.Writes.Conflicts.Number), column.Type(), column)
}

// IsSet returns the Go that tests whether value is not zero.
func IsSet(value tree.Expr) tree.Guard {
	return tree.Guard{Cond: tree.Not(tree.CallOf(gosrc.Runtime, "IsZero", tree.Bool, value)), Text: gosrc.Text(value) + " is not zero"}
}

// OrLeftOut returns a supplied value so that a zero leaves its column to the database.
func OrLeftOut(supplied sqlir.Expr, isAuto bool) sqlir.Expr {
	param := *supplied.(*sqlir.Param)
	function := "OrDefault"
	if isAuto {
		function = "OrNumbered"
	}
	param.Encoded = tree.CallOf(gosrc.Runtime, function, Any, param.Go, param.Encoded)
	param.Encoding += function
	return &param
}

// ColumnOf returns what stands for a column, of type t, where no row of its table is in sight.
func (d *Dialect) ColumnOf(table sqlir.TableName, column string, t sqlir.Type) sqlir.Expr {
	text := "(SELECT " + d.Identifier(column) + " FROM " + d.TableName(table) + " LIMIT 0)"
	return sqlir.NewCall(&sqlir.Form{Name: column, Texts: []string{text}, Prec: sqlir.PrecAtom, Selects: 1}, t, sqlir.Nullable, nil)
}

// OrDefault returns the stored value, or the default of its column where isZero holds. That is SQL from the catalog.
func (d *Dialect) OrDefault(isZero, stored, column sqlir.Expr, defaultSQL string) sqlir.Expr {
	otherwise := sqlir.Null(column.Type())
	if defaultSQL != "" {
		form := &sqlir.Form{Name: "default", Texts: []string{"(" + defaultSQL + ")"}, Prec: sqlir.PrecAtom, Opaque: true}
		otherwise = sqlir.NewCall(form, column.Type(), sqlir.Nullable, nil)
	}
	return sqlir.Case(isZero, otherwise, sqlir.WithType(d.typedAs(stored, column), column.Type()))
}

// AmongFound returns whether keys are among those that an earlier statement found. linqrt repeats the one tuple for each.
func (d *Dialect) AmongFound(keys []sqlir.Expr) sqlir.Expr {
	found := tree.CallOf(gosrc.Runtime, "FoundKey", Any)
	tuple := make([]sqlir.Expr, len(keys))
	for i, key := range keys {
		tuple[i] = sqlir.Bare(sqlir.NewParam(key.Type(), 0, found, found, "FoundKey"))
	}
	if len(keys) == 1 {
		return d.fill(lenient("{0} IN ({1})"), sqlir.Bool, keys[0], tuple[0])
	}
	return d.fill(lenient("({0}) IN (({1}))"), sqlir.Bool, sqlir.NewArgList(keys), sqlir.NewArgList(tuple))
}

package simplify

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// maxCopied is the most nodes that merging may repeat for one column.
const maxCopied = 120

// A usage says how a SELECT uses one column of a derived table.
type usage struct {
	count      int
	bare       int // as a whole column, or a whole sort key
	sorts      int // as a whole sort key
	inSubquery bool
	inGroupBy  bool
}

type usages struct {
	source *sqlir.Source
	of     []usage // by column
}

func (u *usages) at(c *sqlir.Column) *usage { return &u.of[slices.Index(u.source.Select.Columns, c)] }

func usagesOf(s *sqlir.Select, source *sqlir.Source) *usages {
	u := &usages{source, make([]usage, len(source.Select.Columns))}
	nested := func(ref *sqlir.Expr) *sqlir.Expr {
		if ref.Source == source {
			use := u.at(ref.Column)
			use.count, use.inSubquery = use.count+1, true
		}
		return ref
	}
	visit := func(e *sqlir.Expr) bool {
		switch {
		case e.Op == sqlir.OpRef && e.Source == source:
			u.at(e.Column).count++
		case e.Op == sqlir.OpForm && e.Form.Subquery:
			sqlir.Substitute(e, nested)
			return false
		case e.Select != nil:
			e.Select.Substitute(nested)
		}
		return e.Has(sqlir.HasRef | sqlir.HasSubquery)
	}
	s.Update(func(e *sqlir.Expr) *sqlir.Expr { sqlir.Inspect(e, visit); return e })
	for _, later := range s.From[slices.Index(s.From, source)+1:] {
		if later.Select != nil {
			later.Select.Substitute(nested)
		}
	}
	whole := func(e *sqlir.Expr) *usage {
		if e.Op == sqlir.OpRef && e.Source == source {
			return u.at(e.Column)
		}
		return new(usage)
	}
	for _, c := range s.Columns {
		whole(c.Expr).bare++
	}
	for _, k := range s.Order {
		use := whole(k.Expr)
		use.bare, use.sorts = use.bare+1, use.sorts+1
	}
	s.Walk(func(grouped *sqlir.Select) {
		for _, key := range grouped.GroupBy {
			for _, ref := range sqlir.FreeRefs(key) {
				whole(ref).inGroupBy = true
			}
		}
	})
	return u
}

// all reports whether ok holds for each column that is used.
func (u *usages) all(ok func(*sqlir.Expr, usage) bool) bool {
	for i, use := range u.of {
		if use.count > 0 && !ok(u.source.Select.Columns[i].Expr, use) {
			return false
		}
	}
	return true
}

// canCopy reports whether e may stand at each place where its column is used.
func canCopy(e *sqlir.Expr, use usage) bool {
	// An engine cannot see that two parameters are one value, so as to match GROUP BY with the columns.
	if use.inGroupBy && (e.IsConstant() || e.Has(sqlir.HasParam|sqlir.HasSubquery|sqlir.HasDynamic)) {
		return false
	}
	copies := use.count
	if use.bare > use.sorts { // ORDER BY names the column
		copies -= use.sorts
	}
	return copies == 1 || e.Size == 1 && !e.Has(sqlir.HasSubquery) ||
		!e.Has(sqlir.HasSubquery) && int(e.Size)*(copies-1) <= maxCopied && !isVolatile(e)
}

// isVolatile reports whether e is a user's SQL that takes nothing from the row, as random() does.
func isVolatile(e *sqlir.Expr) (found bool) {
	sqlir.Inspect(e, func(e *sqlir.Expr) bool {
		found = found || e.Op == sqlir.OpForm && e.Form.Name == "" && !e.Has(sqlir.HasRef)
		return !found
	})
	return found
}

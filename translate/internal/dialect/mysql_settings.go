package dialect

import (
	"slices"
	"strings"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// mysqlSettings raises the limits on a nested collection and a recursion, has a TIMESTAMP read and written
// in UTC, and turns off those of MariaDB's optimisations that would go wrong on q.
func mysqlSettings(q sqlir.Query, values []sqlir.Expr) sqlir.Settings {
	var shared, mariaDBOnly []string
	if q != nil && givesCollection(q) {
		shared = append(shared, "group_concat_max_len = 1073741824")
	}
	if usesSessionZone(q, values) {
		shared = append(shared, "time_zone = '+00:00'")
	}
	var switches []string
	if q != nil && mayTestEqualSubquery(q) {
		switches = append(switches, "exists_to_in=off")
	}
	if q != nil && looksUpNullInSet(q) {
		switches = append(switches, "derived_with_keys=off")
	}
	if switches != nil {
		mariaDBOnly = append(mariaDBOnly, "optimizer_switch = '"+strings.Join(switches, ",")+"'")
	}
	var mysqlOnly []string
	if q != nil && recurses(q) { // by default MySQL fails after 1,000 rounds, and MariaDB stops in silence
		mysqlOnly = append(mysqlOnly, "cte_max_recursion_depth = 4294967295")
		mariaDBOnly = append(mariaDBOnly, "max_recursive_iterations = 4294967295")
	}
	var out sqlir.Settings
	if all := slices.Concat(shared, mysqlOnly); all != nil {
		out.Hint = "/*+ SET_VAR(" + strings.Join(all, ") SET_VAR(") + ") */ "
	}
	if all := slices.Concat(shared, mariaDBOnly); all != nil {
		out.Prefix = "/*M! SET STATEMENT " + strings.Join(all, ", ") + " FOR */\n"
	}
	return out
}

// usesSessionZone reports whether a statement reads or writes a TIMESTAMP. q may be nil.
func usesSessionZone(q sqlir.Query, values []sqlir.Expr) bool {
	found := slices.ContainsFunc(values, func(e sqlir.Expr) bool { return storageOf(e).zoned })
	if q != nil {
		sqlir.EachRefIn(q, func(ref *sqlir.Ref) { found = found || storageIn(ref.Column.Type).zoned })
	}
	return found
}

// recurses reports whether q has a recursion. A user's SELECT may.
func recurses(q sqlir.Query) bool {
	found := false
	sqlir.EachSelect(q, sqlir.AtRoot, func(s *sqlir.Select, _ sqlir.Place) {
		for _, source := range s.From {
			switch rows := source.Rows.(type) {
			case *sqlir.Reached:
				found = true
			case *sqlir.FunctionRows:
				found = found || rows.IsSelect && hasWord(strings.Join(sqlir.FormOf(rows.Call).Texts, " "), "RECURSIVE")
			}
		}
	})
	return found
}

func givesCollection(q sqlir.Query) bool {
	for i := range q.Width() {
		if q.Column(i).Type.Kind == sqlir.KindJSON {
			return true
		}
	}
	return false
}

// mayTestEqualSubquery reports whether an EXISTS in q may compare a subquery, which
// may also be a derived table's column. MariaDB fails to turn that EXISTS into an IN.
func mayTestEqualSubquery(q sqlir.Query) bool {
	equatesSubquery := func(e sqlir.Expr) bool { return sqlir.AsEquality(e) != nil && e.Has(sqlir.HasSubquery) }
	isSubquery := func(c sqlir.Output) bool { return c.Value.Has(sqlir.HasSubquery) }
	var hasTest, hasComparable bool
	sqlir.EachSelect(q, sqlir.AtRoot, func(s *sqlir.Select, place sqlir.Place) {
		switch place {
		case sqlir.UnderTest:
			hasTest = true
			hasComparable = hasComparable || slices.ContainsFunc(s.Where, equatesSubquery)
		case sqlir.InFrom:
			hasComparable = hasComparable || s.IsPlain() && slices.ContainsFunc(s.Columns, isSubquery)
		}
	})
	return hasTest && hasComparable
}

// looksUpNullInSet reports whether q applies <=> to a column of a derived table that is a set.
// The index that MariaDB makes for that finds too many rows for NULL.
func looksUpNullInSet(q sqlir.Query) bool {
	var sets []*sqlir.Alias
	isOfSet := func(e sqlir.Expr) bool {
		ref, ok := e.(*sqlir.Ref)
		return ok && slices.Contains(sets, ref.Alias)
	}
	isLookUp := func(e sqlir.Expr) bool {
		same, ok := e.(*sqlir.SameExpr)
		return ok && (isOfSet(same.X) || isOfSet(same.Y))
	}
	found := false
	sqlir.EachSelect(q, sqlir.AtRoot, func(s *sqlir.Select, _ sqlir.Place) {
		for _, source := range s.From {
			if _, isNamed := source.Rows.(*sqlir.NamedRows); isNamed || isSet(source.Query()) {
				sets = append(sets, source.Alias)
			}
		}
		for e := range sqlir.Exprs(s) {
			found = found || sqlir.Contains(e, isLookUp)
		}
	})
	return found
}

// isSet reports whether q is a set operation or a SELECT DISTINCT.
func isSet(q sqlir.Query) bool {
	switch q := q.(type) {
	case *sqlir.SetOp:
		return true
	case *sqlir.Select:
		return q.Distinct
	}
	return false
}

package engine

import (
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/sqltoken"
)

// asRead returns a SELECT with the tables, expressions and filter of a write,
// because in a read-only session MySQL will not even prepare the write itself.
// An INSERT has none: it holds only names, which are checked one by one.
//
//	UPDATE tables SET a = x WHERE p  =>  SELECT a = x FROM tables WHERE p
//	DELETE [t] FROM tables WHERE p   =>  SELECT 1 FROM tables WHERE p
//	SELECT … FOR UPDATE              =>  SELECT …
func asRead(s Statement) (Statement, bool) {
	// A comment in front may hold settings for one statement, which cannot follow EXPLAIN.
	if first, ok := sqltoken.Next(s.SQL, 0); ok {
		s.SQL = s.SQL[first.Offset:]
	}
	if !s.Writes {
		return Statement{SQL: strings.TrimSuffix(s.SQL, "FOR UPDATE"), Args: s.Args}, true
	}
	// A mark is a keyword outside parentheses, and the number of placeholders before it.
	type mark struct{ start, end, args int }
	marks := map[string]mark{"WHERE": {len(s.SQL), len(s.SQL), len(s.Args)}}
	depth := 0
	args := 0
	for t := range sqltoken.All(s.SQL) {
		switch {
		case t.Is("("):
			depth++
		case t.Is(")"):
			depth--
		case t.Is("?"):
			args = min(args+1, len(s.Args))
		case depth == 0 && t.Is("SET", "FROM", "WHERE"):
			marks[t.Text] = mark{t.Offset, t.End(), args}
		}
	}
	first, _ := sqltoken.Next(s.SQL, 0)
	from, hasFrom := marks["FROM"]
	set, hasSet := marks["SET"]
	switch where := marks["WHERE"]; {
	case first.Is("DELETE") && hasFrom:
		return Statement{SQL: "SELECT 1 " + s.SQL[from.start:], Args: s.Args}, true
	case first.Is("UPDATE") && hasSet && set.end <= where.start:
		return Statement{
			SQL:  "SELECT" + s.SQL[set.end:where.start] + " FROM" + s.SQL[first.End():set.start] + s.SQL[where.start:],
			Args: slices.Concat(s.Args[set.args:where.args], s.Args[:set.args], s.Args[where.args:]),
		}, true
	}
	return Statement{}, false
}

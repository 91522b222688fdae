package engine

import (
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/sqltoken"
)

// asRead returns a SELECT with the tables, expressions and filter of a write,
// because in a read-only session MySQL will not even prepare the write itself.
// An INSERT of tuples has none: its names are checked one by one.
//
//	UPDATE tables SET a = x WHERE p  =>  SELECT a = x FROM tables WHERE p
//	DELETE [t] FROM tables WHERE p   =>  SELECT 1 FROM tables WHERE p
//	INSERT INTO t (a) SELECT …       =>  SELECT …
//	SELECT … FOR UPDATE              =>  SELECT …
func asRead(s Statement) (Statement, bool) {
	// A comment in front may hold settings for one statement, which cannot follow EXPLAIN.
	if first, ok := sqltoken.Next(s.SQL, 0); ok {
		s.SQL = s.SQL[first.Offset:]
	}
	s.SQL = withoutLocks(s.SQL)
	if !s.Writes {
		return s, true
	}
	keywords := clauseKeywords(s)
	first, _ := sqltoken.Next(s.SQL, 0)
	from, hasFrom := keywords["FROM"]
	set, hasSet := keywords["SET"]
	query, hasQuery := keywords["SELECT"]
	switch where := keywords["WHERE"]; {
	case first.Is("INSERT") && hasQuery:
		return Statement{SQL: s.SQL[query.start:], Args: s.Args}, true
	case first.Is("DELETE") && hasFrom:
		return Statement{SQL: "SELECT 1 " + s.SQL[from.start:], Args: s.Args}, true
	case first.Is("UPDATE") && hasSet && set.end <= where.start:
		return Statement{
			SQL:  "SELECT" + s.SQL[set.end:where.start] + " FROM" + s.SQL[first.End():set.start] + s.SQL[where.start:],
			Args: slices.Concat(s.Args[set.argsBefore:where.argsBefore], s.Args[:set.argsBefore], s.Args[where.argsBefore:]),
		}, true
	}
	return Statement{}, false
}

func withoutLocks(sql string) string {
	var kept strings.Builder
	copied := 0
	for t := range sqltoken.All(sql) {
		for _, lock := range []string{"FOR UPDATE SKIP LOCKED", "FOR UPDATE"} {
			if t.Is("FOR") && t.Offset >= copied && strings.HasPrefix(sql[t.Offset:], lock) {
				kept.WriteString(sql[copied:t.Offset])
				copied = t.Offset + len(lock)
			}
		}
	}
	return kept.String() + sql[copied:]
}

// A keyword is where a clause begins: its offsets, and the number of placeholders before it.
type keyword struct{ start, end, argsBefore int }

// clauseKeywords finds the first SELECT, SET, FROM and WHERE of s itself, outside all
// parentheses. If there is no WHERE, an empty one stands before its paging, or at the end.
func clauseKeywords(s Statement) map[string]keyword {
	keywords := map[string]keyword{}
	note := func(name string, at keyword) {
		if _, has := keywords[name]; !has {
			keywords[name] = at
		}
	}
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
		case depth == 0 && t.Is("SELECT", "SET", "FROM", "WHERE"):
			note(t.Text, keyword{start: t.Offset, end: t.End(), argsBefore: args})
		case depth == 0 && t.Is("ORDER", "LIMIT"):
			note("WHERE", keyword{start: t.Offset - 1, end: t.Offset, argsBefore: args})
		}
	}
	note("WHERE", keyword{start: len(s.SQL), end: len(s.SQL), argsBefore: len(s.Args)})
	return keywords
}

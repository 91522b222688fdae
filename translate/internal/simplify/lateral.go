package simplify

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// markLateral marks each derived table that uses the sources before it.
//
//	FROM a, (SELECT … WHERE b.x = a.x LIMIT 1)  =>  FROM a, LATERAL (SELECT … WHERE b.x = a.x LIMIT 1)
//
// Where the dialect has no LATERAL, decorrelate has left no such table.
func markLateral(q sqlir.Query, at site) sqlir.Query {
	if !at.dialect.Queries.Lateral {
		return q
	}
	return markLateralIn(q, at.place)
}

func markLateralIn(q sqlir.Query, place sqlir.Place) sqlir.Query {
	q = sqlir.MapChildren(q, place, markLateralIn)
	s, ok := q.(*sqlir.Select)
	if !ok {
		return q
	}
	for i, source := range s.From {
		if i > 0 && isDerived(source) && slices.ContainsFunc(sqlir.FreeRefsIn(source.Query()), s.Owns) {
			source.Rows = &sqlir.Derived{Query: source.Query(), Lateral: true}
			s = withSource(s, i, source)
		}
	}
	return s
}

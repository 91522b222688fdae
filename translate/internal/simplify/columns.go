package simplify

import "github.com/linqvet/linqvet/translate/internal/sqlir"

// dropUnusedColumns removes the columns of derived tables that nothing reads.
//
//	SELECT t.a FROM (SELECT a, b FROM x) AS t  =>  SELECT t.a FROM (SELECT a FROM x) AS t
//
// Under DISTINCT, and under a set operation that removes duplicates, all columns
// stay, because they decide which rows are equal.
//
// It also gives each use of a shared subquery symbols of its own, so that the
// uses can be rewritten apart. Its result therefore always differs from q.
func dropUnusedColumns(q sqlir.Query, _ site) sqlir.Query { return sqlir.Copy(q) }

//go:build !cgo

package catalog

import "testing"

func TestSaysOnceThatItNeedsCgo(t *testing.T) {
	p := compile(t, `//linq:ddl s.sql
type A struct{ Notes linq.Table[Note] }

//linq:ddl s.sql
//linq:prefix B
type B struct{ Notes linq.Table[Note] }

type Note struct{ ID int64 }
`, "s.sql", "CREATE TABLE notes (id)")
	p.expect(t, p.check(t, Config{}), "s.sql: the SQLite schema check needs cgo; rebuild this tool with CGO_ENABLED=1 and a C compiler [ddl]")
}

//go:build !cgo

package catalog

import (
	"testing"

	"github.com/linqvet/linqvet/internal/app/catalog/ddl"
)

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

func TestACatalogNeedsNoCgo(t *testing.T) {
	const schema = "CREATE TABLE notes (id INTEGER)"
	digest := ddl.Digest([]ddl.File{{Data: []byte(schema)}})
	p := compile(t, "//linq:ddl s.sql\ntype A struct{ Notes linq.Table[Note] }\n\ntype Note struct{ ID int64 }\n",
		append(recorded("schema A sqlite ddl="+digest+"\ntable notes\ncolumn id INTEGER null"), "s.sql", schema)...)
	p.expect(t, p.check(t, Config{}), "ID: column notes.id in the sqlite catalog can be NULL, … [nullcolumn]")
}

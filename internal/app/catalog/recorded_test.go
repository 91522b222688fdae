package catalog

import (
	"slices"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/app/catalog/ddl"
	"github.com/linqvet/linqvet/internal/base/finding"
)

const recordedNotes = `
table notes
	column id bigint
	column body text`

func TestNamesThatTheCatalogLacks(t *testing.T) {
	p := compile(t, `//linq:dialect postgres
type Shop struct {
	Notes   linq.Table[Note]
	Note    linq.Table[Note]
	Custmrs linq.Table[Note]
}

type Note struct {
	ID      int64
	Bodi    string
	Unheard int
}
`, recorded("schema Shop postgres"+recordedNotes+"\ntable customers\ncolumn id bigint")...)
	found := p.check(t, Config{})
	p.expect(t, found,
		`Note: the postgres catalog has no table "note"; run linqgen pull [catalog]`,
		`Custmrs: there is no table "custmrs" in the postgres catalog (if it is new, run linqgen pull); did you mean "customers"? [schema]`,
		`Bodi: table notes in the postgres catalog has no column "bodi" for field Bodi; did you mean "body"? [schema]`,
		`Unheard: …no column "unheard" for field Unheard; if the database has it, run linqgen pull [schema]`)
	if fixed := p.fixed(t, found); !strings.Contains(fixed, `db:"customers"`) || !strings.Contains(fixed, `db:"body"`) {
		t.Errorf("the fixes give:\n%s", fixed)
	}
}

func TestDDLThatHasChanged(t *testing.T) {
	const pulled = "CREATE TABLE notes (\n  id bigserial\n);\n"
	catalog := recorded("schema Shop postgres ddl=" + ddl.Digest([]ddl.File{{Data: []byte(pulled)}}) + recordedNotes)
	const changed = "m: the DDL files have changed since the catalog was pulled for postgres; apply them to a database, and run linqgen pull on that [catalog]"
	for _, test := range []struct{ files, want []string }{
		{[]string{"m/1.sql", pulled}, nil},
		{[]string{"m/1_renamed.sql", "\uFEFF" + strings.ReplaceAll(pulled, "\n", "\r\n"), "m/1.down.sql", "DROP TABLE notes"}, nil},
		{[]string{"m/1.sql", strings.Replace(pulled, "big", "", 1)}, []string{changed}},
		{[]string{"m/1.sql", pulled, "m/2.sql", "DROP TABLE notes"}, []string{changed}},
		{nil, []string{"m: m matches no file; it is relative to this Go file [ddl]"}},
	} {
		p := compile(t, "//linq:dialect postgres\n//linq:ddl m\ntype Shop struct{ Notes linq.Table[struct{ ID int64 }] }\n", slices.Concat(catalog, test.files)...)
		p.expect(t, p.check(t, Config{}), test.want...)
	}
}

func TestAnEmbeddingStructUsesTheCatalogsOfItsParts(t *testing.T) {
	p := compile(t, `//linq:dialect postgres
type A struct{ Notes linq.Table[struct{ ID int64 }] }

//linq:dialect postgres
type B struct{ Tags linq.Table[struct{ ID int64 }] }

//linq:dialect postgres
type All struct {
	A
	B
	Own linq.Table[struct{ ID int64 }]
}
`, recorded("schema A postgres"+recordedNotes+"\nend\nschema B postgres\ntable tags\ncolumn id bigint")...)
	p.expect(t, p.check(t, Config{}), `Own: the postgres catalog has no table "own"; run linqgen pull [catalog]`)
}

func TestACatalogThatCannotBeRead(t *testing.T) {
	for sections, want := range map[string]string{
		"schema Shop postgres\n=======": `Shop: linq_catalog.go is damaged: a merge has left its mark, in the line "======="; run linqgen pull [catalog]`,
		"schema Shop postgres lost":     "Shop: linq_catalog.go has lost what it held of Shop for postgres; run linqgen pull on a postgres database [catalog]",
	} {
		p := compile(t, "//linq:dialect postgres\n//linq:ddl m\ntype Shop struct{ Notes linq.Table[struct{ ID int64 }] }\n", recorded(sections)...)
		p.expect(t, p.check(t, Config{}), want)
	}
}

// An ignore directive for a query that the engine refuses must not count as unused where no engine was asked.
func TestWhatACatalogChecksInFull(t *testing.T) {
	p := compile(t, "//linq:dialect postgres\ntype Shop struct{ Notes linq.Table[struct{ ID int64 }] }\n", recorded("schema Shop postgres"+recordedNotes)...)
	_, checked := newChecker(t, Config{Scans: true}).Check(t.Context(), p.in, p.plan)
	if !slices.Equal(checked, []finding.Code{finding.NullColumn, finding.TableScan}) {
		t.Errorf("checked %v", checked)
	}
}

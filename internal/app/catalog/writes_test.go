//go:build cgo

package catalog

import (
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/base/catalogfile"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/test/testdb"
)

// pulled compiles declarations, for the dialect of db, with a catalog of it.
func pulled(t *testing.T, db *testdb.DB, declarations string) (*subjectPackage, finding.List) {
	t.Helper()
	source := ticks(declarations)
	if !strings.Contains(source, "//linq:dialect") {
		source = "//linq:dialect " + string(db.Engine) + "\n" + source
	}
	p := compile(t, source, catalogfile.Name, compile(t, source).pull(t, db.DSN))
	return p, p.check(t, Config{})
}

// mendedByFixes checks that the fixes leave no finding, and that they write each of want.
func mendedByFixes(t *testing.T, db *testdb.DB, p *subjectPackage, found finding.List, want ...string) {
	t.Helper()
	fixed := p.fixed(t, found)
	for _, text := range want {
		if !strings.Contains(strings.Join(strings.Fields(fixed), " "), ticks(text)) {
			t.Errorf("the fixes do not write %s:\n%s", ticks(text), fixed)
		}
	}
	p, found = pulled(t, db, fixed)
	p.expect(t, found)
}

var numbered = map[testdb.Engine]string{
	testdb.SQLite:   "INTEGER PRIMARY KEY",
	testdb.Postgres: "bigserial PRIMARY KEY",
	testdb.MySQL:    "bigint AUTO_INCREMENT PRIMARY KEY",
}

const notesTable = `, body varchar(20) NOT NULL DEFAULT '', state varchar(9) NOT NULL DEFAULT 'new',
	hits int NOT NULL DEFAULT 0, hidden boolean NOT NULL DEFAULT false, shown boolean NOT NULL DEFAULT true, weight int DEFAULT 0);
`

func TestLiteralsThatLeaveOutADefault(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		db.Script(t, "CREATE TABLE notes (id "+numbered[db.Engine]+notesTable)
		p, found := pulled(t, db, `type Shop struct{ Notes linq.Table[Note] }

type Note struct {
	ID          int64 ´db:"id,key"´
	Body, State string
	Hits        int
	Hidden      bool
	Weight      *int ´json:"w"´
}

func direct(db Shop) Note { return db.Notes.Insert(Note{}) }

func inASlice(db Shop) int { return db.Notes.InsertAll([]Note{{ID: 1, Weight: nil}, {ID: 2, State: "", Weight: nil}}) }

func appended(db Shop, ids []int64) []Note {
	var rows []Note
	for _, id := range ids {
		rows = append(rows, Note{ID: id, Weight: nil})
	}
	return linq.InsertNew(db.Notes, rows, func(n Note) int64 { return n.ID })
}

func copied(db Shop) int {
	return db.Notes.InsertFrom(linq.Select(db.Notes, func(n Note) Note { return Note{ID: n.ID + 1, Weight: n.Weight} }))
}

func made(db Shop) Note { return db.Notes.Upsert(newNote()) }

func assignedLater(db Shop) Note {
	n := Note{ID: 1, Weight: nil}
	n.State = "old"
	return db.Notes.Insert(n)
}

func filledElsewhere(db Shop, fill func(*Note)) Note {
	n := Note{}
	fill(&n)
	return db.Notes.Insert(n)
}

func withoutKeys(db Shop) Note { return db.Notes.Insert(Note{1, "", "", 0, false, nil}) }

func given(db Shop, n Note) Note { return db.Notes.Insert(n) }

func newNote() Note { return Note{ID: 1, Weight: nil} }
`)
		const state = "this row leaves out State, so column notes.state gets Go's zero, and not its default 'new'… as in the … catalog; tag the field default, or give it a value [schema]"
		p.expect(t, found,
			"direct: this row leaves out ID, so column notes.id gets Go's zero, and not a number …; tag the field auto, or give it a value [schema]",
			"direct: "+state,
			"direct: this row leaves out Weight, … its default 0 …",
			"inASlice: "+state, "appended: "+state, "copied: "+state, "Note{: "+state)
		fixed := p.fixed(t, found)
		for _, want := range []string{`´db:"id,key,auto"´`, `State string ´db:",default"´`, `´json:"w" db:",default"´`} {
			if !strings.Contains(strings.Join(strings.Fields(fixed), " "), ticks(want)) {
				t.Errorf("the fixes do not write %s:\n%s", ticks(want), fixed)
			}
		}
	})
}

func TestLiteralZerosForADefault(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		db.Script(t, "CREATE TABLE notes (id "+numbered[db.Engine]+notesTable)
		p, found := pulled(t, db, `type Shop struct{ Notes linq.Table[Note] }

type Note struct {
	Flags
	Body   string
	Hits   int  ´db:",default"´
	Weight *int ´db:",default"´
}

type Flags struct {
	Shown bool ´db:",default"´
}

func zeros(db Shop) int {
	return db.Notes.InsertAll([]Note{{Weight: nil, Flags: Flags{Shown: false}, Hits: 0}})
}

func others(db Shop, shown bool) int {
	return db.Notes.InsertAll([]Note{{Weight: new(0), Flags: Flags{Shown: shown}}, {}})
}
`)
		p.expect(t, found,
			"zeros: field Weight is tagged default, so this zero is not stored: column notes.weight gets its default 0, …",
			"zeros: field Shown is tagged default, …; leave the field out, or make it a pointer to store a zero [schema]")
		mendedByFixes(t, db, p, found, "{Flags: Flags{}, Hits: 0}")
	})
}

func TestConflictKeysAndGeneratedColumns(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		db.Script(t, `CREATE TABLE lots (n int NOT NULL, k varchar(9) NOT NULL, m int NOT NULL,
	twice int GENERATED ALWAYS AS (n * 2) STORED, UNIQUE (k, n));
`)
		p, found := pulled(t, db, `type Shop struct{ Lots linq.Table[Lot] }

type Lot struct {
	N     int ´db:"n,key"´
	K     string
	M     int ´db:"m,key"´
	Twice *int
}

func merges(db Shop, lots []Lot) []Lot {
	return linq.Merge(db.Lots, lots, func(l Lot) string { return l.K }, func(l *Lot, _ Lot) { l.M++ })
}

func upserts(db Shop, l Lot) Lot { return db.Lots.Upsert(l) }
`)
		const generated = "this statement gives a value to column lots.twice, …; tag field Twice generated [schema]"
		p.expect(t, found,
			"merges: this Merge finds its row by k, and lots in … has no unique index on just that; return the fields of one from the key function, or add one [schema]",
			"merges: "+generated,
			"upserts: this Upsert finds its row by m, n, …; tag the fields of one as the key, or add one [schema]",
			"upserts: "+generated)
		mendedByFixes(t, db, p, found, `K string ´db:",key"´ M int ´db:"m"´ Twice *int ´db:",generated"´`, "}{l.K, l.N}")
	})
}

func TestADefaultThatTheColumnLacks(t *testing.T) {
	db := testdb.New(t, testdb.SQLite)
	db.Script(t, "CREATE TABLE lots (n int NOT NULL);\n")
	p, found := pulled(t, db, `type Shop struct{ Lots linq.Table[Lot] }

type Lot struct {
	N int ´db:",default"´
}

func adds(db Shop, l Lot) Lot { return db.Lots.Insert(l) }
`)
	p.expect(t, found, "adds: field N is tagged default, and column lots.n in the sqlite catalog is NOT NULL and has none, …")
}

func TestAnotherIndexCapturesOnlyOnMySQL(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		db.Script(t, "CREATE TABLE users (id "+numbered[db.Engine]+", email varchar(99) NOT NULL UNIQUE, n int NOT NULL, token int UNIQUE, UNIQUE (email, n));\n")
		p, found := pulled(t, db, `type Shop struct{ Users linq.Table[User] }

type User struct {
	ID    int64 ´db:"id,key,auto"´
	Email string
	N     int
}

func byID(db Shop, u User) User { return db.Users.Upsert(u) }

func byEmail(db Shop, users []User) []User {
	return linq.Merge(db.Users, users, func(u User) string { return u.Email }, func(u *User, _ User) { u.N++ })
}

func onlyNew(db Shop, users []User) []User { return linq.InsertNew(db.Users, users, func(u User) int64 { return u.ID }) }
`)
		var want []string
		if db.Engine == testdb.MySQL {
			want = []string{"byID: MySQL changes the row that collides on any unique index, so this Upsert by id could change another row through index email (email) …"}
		}
		p.expect(t, found, want...)
	})
}

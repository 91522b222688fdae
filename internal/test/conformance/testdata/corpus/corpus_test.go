package corpus

import (
	_ "embed"
	"flag"
	"testing"

	"github.com/linqvet/linqvet/internal/test/conformance/oracle"
)

var (
	target = flag.String("target", "sqlite", "the engine and driver to run on")
	brief  = flag.Bool("brief", false, "call each method in one way only")
)

//go:embed schema.sql
var ddl string

// open returns a database that holds rows. cases and constructors are in the
// file that the conformance tests write.
func open(t *testing.T, rows Rows) *oracle.Database[Rows, DB] {
	db := oracle.Open(t, *target, oracle.Schema[Rows, DB]{
		DDL: ddl, InMemory: inMemory, Contents: contents, Constructors: constructors,
	}, rows)
	db.Brief = *brief
	return db
}

func TestCases(t *testing.T) {
	db := open(t, awkward)
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) { db.Check(t, c) })
	}
}

func TestCasesOnEmptyTables(t *testing.T) {
	db := open(t, Rows{})
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) { db.Check(t, c.WithoutStatedValues()) })
	}
}

package corpus

import (
	"flag"
	"testing"

	"github.com/linqvet/linqvet/internal/test/conformance/oddtables"
	"github.com/linqvet/linqvet/internal/test/conformance/oracle"
)

var (
	target = flag.String("target", "sqlite", "the engine and driver to run on")
	brief  = flag.Bool("brief", false, "call each method in one way only")
)

// check runs the cases, which are in the file that the conformance tests write.
func check(t *testing.T, rows Rows) {
	db := oracle.Open(t, *target, oracle.Schema[Rows, DB]{
		New: oddtables.New, Fill: oddtables.Fill,
		InMemory: inMemory, Contents: contents, Constructors: constructors,
	}, rows)
	db.Brief = *brief
	for _, c := range cases {
		if rows.Items == nil {
			c = c.WithoutStatedValues()
		}
		t.Run(c.Name, func(t *testing.T) { db.Check(t, c) })
	}
}

func TestCases(t *testing.T)              { check(t, oddtables.Awkward) }
func TestCasesOnEmptyTables(t *testing.T) { check(t, Rows{}) }

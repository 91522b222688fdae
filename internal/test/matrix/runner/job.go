// Package runner is the program that the matrix builds around its generated packages.
// It runs each cell in memory and on one database, and reports those that differ.
package runner

import (
	"encoding/json"
	"log"
	"os"

	"github.com/jackc/pgx/v5/stdlib"

	"github.com/linqvet/linqvet/internal/test/conformance/oracle"
	"github.com/linqvet/linqvet/internal/test/testdb"
)

// A Package is a unit's query functions, and the methods that were generated from them.
type Package struct {
	Open   func() any       // returns the schema struct, with new tables in memory
	Funcs  map[string]any   // by the name of their methods
	Args   map[string][]any // the values to try, by the name of a parameter
	New    any              // the generated constructor
	NewPgx any              // and that for pgx, on PostgreSQL
}

// ReadAll names the function that every Package has, which returns its table's rows.
const ReadAll = "CellRead"

// A Job is the program's input.
type Job struct {
	Engine      testdb.Engine
	Driver, DSN string
	Batches     []Batch
}

// A Batch is the cells of one Package.
type Batch struct {
	Package  string
	Table    string // as SQL names it
	NilEmpty bool   // a nil slice equals an empty one
	Cells    []Cell
}

// A Cell is a function to run with every combination of arguments.
type Cell struct {
	ID     int
	Func   string
	Params []string
	Checks
}

// Checks says how a cell is judged. By default its result must be the one in memory.
type Checks struct {
	AnyOrder bool     // the result is a slice whose order is open
	Writes   bool     // the table is compared afterwards
	Keeps    string   // text that a write must leave in each stored value that has it
	Want     string   // the stated result
	Index    string   // an index that the engine must use
	ErrorHas []string // the call must fail, with these words
	Spares   int64    // the call may do anything but change the row of this id
}

// A Failure is the first call of a cell that went wrong. The program's output is a stream of them.
type Failure struct {
	ID        int
	Error     string // or else Got differs from Want
	Got, Want string
	Args      string
	SQL       []string // each with its arguments
}

// Main runs the job on standard input.
func Main(packages map[string]Package) {
	var job Job
	if err := json.NewDecoder(os.Stdin).Decode(&job); err != nil {
		log.Fatal(err)
	}
	client, err := oracle.Connect(job.Driver, job.DSN)
	if err != nil {
		log.Fatal(err)
	}
	planner := client.SQL
	if planner == nil {
		planner = stdlib.OpenDBFromPool(client.Pgx)
	}
	out := json.NewEncoder(os.Stdout)
	for _, batch := range job.Batches {
		s := newSession(client, planner, job.Engine, batch, packages[batch.Package])
		for _, cell := range batch.Cells {
			failure := s.check(cell)
			if failure == nil {
				continue
			}
			if err := out.Encode(failure); err != nil {
				log.Fatal(err)
			}
		}
		if err := s.close(); err != nil {
			log.Fatal(err)
		}
	}
}

package plan

import (
	"go/token"

	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/tree"
)

// Write holds the extras of a statement that changes a table.
type Write struct {
	At               token.Pos // of the operator's name, if that is in this package
	Namespace, Table string
	Columns          []mapping.Column // the fields of its rows
	Keys             []string         // the columns of the key fields or, for InsertNew and Merge, of their key
	Written          []string         // the columns that get a value
	OverridesAuto    bool             // one of those is numbered by the engine, which is told to take the value

	Count Text   // Update: counts the matched rows, where the engine reports only changed ones
	Steps *Steps // an update or a delete whose SQL is for the keys that these find

	Echo   bool // Insert, Upsert: the engine returns no row, so read the arguments back
	AutoAt int  // with Echo: the column that the engine numbers, or -1

	Fresh    tree.Expr  // Upsert: true if the row has no key yet,
	Fallback *Statement // and then this insert runs instead

	// These are for an insert that linqrt builds from a tuple for each row.
	Rows   tree.Expr // the slice, or the one row
	Row    *tree.Var // stands for a row
	Args   []*Arg    // its tuple
	Head   string    // the SQL up to the first tuple, if nothing else varies or follows
	Pieces *Pieces   // otherwise
}

// Steps are the statements around a write, as linqrt.Found describes them.
type Steps struct {
	Find, Reread           Text
	Rekeys, Deletes, Whole bool
}

// Pieces are those of an insert, as linqrt.Insert describes them.
type Pieces struct {
	Into, Values                  string
	Columns                       []string
	Conflict                      Text
	Key, Primary                  []int
	Changes, OneByOne, SkipsTaken bool
	Returning, Select, Auto       string
}

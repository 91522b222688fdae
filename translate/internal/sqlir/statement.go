package sqlir

import "github.com/linqvet/linqvet/translate/tree"

// A Statement is what is sent to the engine: a *Read, *Insert, *Update or *Delete.
type Statement interface{ statement() }

// Settings are what an engine must be told in order to run one statement rightly.
type Settings struct {
	Prefix string // goes before the statement
	Hint   string // goes after its first keyword, or after the SELECT of a WITH
}

type (
	// A Read fetches the rows of a query.
	Read struct {
		Settings Settings
		Query    Query
	}

	// An Insert adds one tuple, or the rows of a query.
	Insert struct {
		Settings      Settings
		Target        Source
		Values        []Assignment // with none, every column has its default; with Rows they only name columns
		Rows          Query
		Auto          string // a column that is left for the engine to number
		OverridesAuto bool   // Values has a column that the engine would number
		Conflict      *Conflict
		Returning     Returning
	}

	// An Update changes rows of Target. It has at most one of Join, From and Paging.
	Update struct {
		Settings  Settings
		Target    Source
		Join      *Source // UPDATE t JOIN rows ON … SET …
		Set       []Assignment
		From      *Source // UPDATE t SET … FROM rows WHERE …
		Where     []Expr
		Paging    Paging
		Returning Returning
	}

	// A Delete removes rows of Target. It has at most one of Join, Using, KeysIn and Paging.
	Delete struct {
		Settings  Settings
		Target    Source
		Join      *Source // DELETE t FROM t JOIN rows ON …
		Using     *Source // DELETE FROM t USING rows WHERE …
		KeysIn    *KeysIn
		Where     []Expr
		Paging    Paging
		Returning Returning
	}
)

func (*Read) statement()   {}
func (*Insert) statement() {}
func (*Update) statement() {}
func (*Delete) statement() {}

// Returning is what a write gives of each row. The zero one is nothing.
type Returning struct {
	Row     *Alias // stands for the written row
	Outputs []Output
}

// A Conflict says what an Insert does with a row whose key is taken.
type Conflict struct {
	Keys  []string
	Set   []Assignment // changes the row that has the key; with none, the new row is passed over
	Where []Expr       // must hold for that

	Stored, Proposed *Alias // stand for the two rows
}

// Columns returns the names of the columns that get a value.
func (insert *Insert) Columns() []string {
	var names []string
	for _, assignment := range insert.Values {
		names = append(names, assignment.Column)
	}
	return names
}

// An Assignment gives a column its value.
type Assignment struct {
	Column string
	Value  Expr
	Guard  tree.Guard // if it has a Cond, the column is left alone unless that holds
}

// KeysIn is the condition (key, key, …) IN (rows).
type KeysIn struct {
	Keys []Expr
	Rows Source // a derived table
}

// A Change is a write before it is decided how that finds its rows. It goes with a SELECT that
// gives their new values. For an Update or a Delete, that first gives their keys.
type Change struct {
	Table     TableName
	Keys      []string
	Deletes   bool
	Set       []NewValue
	Returning Returning
	Generated []Expr // stand for the columns that the engine computes anew
}

// A NewValue is what a [Change] assigns to one column.
type NewValue struct {
	Column   string
	Constant Expr // the value, if it is the same for every row
	Index    int  // otherwise, which column of the SELECT has it

	// Renumbers is set if the column is an auto one and Go supplies this value. It is assigned only if it is not zero.
	Renumbers tree.Expr
}

package sqlir

// A Statement is what is sent to the engine: a *Read, *LockingCount, *Insert, *Update or *Delete.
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

	// A LockingCount counts the rows that an Update is about to change, and locks them.
	LockingCount struct {
		Settings Settings
		Query    *Select
	}

	// An Insert adds one row.
	Insert struct {
		Settings      Settings
		Target        Source
		Values        []Assignment // with none, every column has its default
		Auto          string       // a column that is left for the engine to number
		OverridesAuto bool         // Values has a column that the engine would number
		Upsert        bool         // a row that has the same Keys is changed instead
		Keys          []string
		Returns       []Output // in terms of Target
	}

	// An Update changes rows of Target. It has at most one of Join and From.
	Update struct {
		Settings Settings
		Target   Source
		Join     *Source // UPDATE t JOIN rows ON … SET …
		Set      []Assignment
		From     *Source // UPDATE t SET … FROM rows WHERE …
		Where    []Expr
	}

	// A Delete removes rows of Target. It has at most one of Join, KeysIn and Where.
	Delete struct {
		Settings Settings
		Target   Source
		Join     *Source // DELETE t FROM t JOIN rows ON …
		KeysIn   *KeysIn
		Where    []Expr
	}
)

func (*Read) statement()         {}
func (*LockingCount) statement() {}
func (*Insert) statement()       {}
func (*Update) statement()       {}
func (*Delete) statement()       {}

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
}

// KeysIn is the condition (key, key, …) IN (rows).
type KeysIn struct {
	Keys []Expr
	Rows Source // a derived table
}

// A Change is an Update or a Delete before it is decided how that finds its rows.
// It goes with a SELECT that gives the keys of those rows, and then their new values.
type Change struct {
	Table   TableName
	Keys    []string
	Deletes bool
	Set     []NewValue // of an Update
}

// A NewValue is what a [Change] assigns to one column.
type NewValue struct {
	Column   string
	Constant Expr // the value, if it is the same for every row
	Index    int  // otherwise, which column of the SELECT has it
}

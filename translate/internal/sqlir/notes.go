package sqlir

// Notes are the ways in which a statement's meaning may differ from the Go's.
// An expression carries them, and the user reads them beside its SQL.
type Notes uint8

// The notes.
const (
	NoteCollation Notes = 1 << iota // it compares text
	NoteCase                        // it changes or ignores the case of letters
	NoteOverflow                    // its number may not fit the Go type
	NotePrecision                   // it compares or computes times
	NoteSum                         // it adds up floats
	NotePanic                       // the Go panics on some rows
	NoteNaN                         // it may be NaN or infinite
	NoteTies                        // it takes a page of an order that may have ties
)

var noteTexts = [...]string{
	"Text equality and order follow the column's collation; with a binary collation they are Go's.",
	"Letter case follows the engine's tables; SQLite changes it for ASCII only.",
	"Go wraps around on overflow; the engine gives a wider number or an error.",
	"Times are exact to the precision that the column and the engine keep.",
	"Floats are summed in the engine's order, so the last digits may differ.",
	"For a row on which the Go would panic, the SQL may give any result.",
	"NaN is NULL in SQL, which aggregates skip; MySQL has no infinity, and 1e150 stands in for it.",
	"This pages over an order that may have ties; add a unique key with ThenBy to make pages stable.",
}

// Texts returns a sentence for each note.
func (n Notes) Texts() []string {
	var texts []string
	for i, text := range noteTexts {
		if n&(1<<i) != 0 {
			texts = append(texts, text)
		}
	}
	return texts
}

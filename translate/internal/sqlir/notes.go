package sqlir

import (
	"iter"
	"math/bits"
)

// Notes are the ways in which a statement's meaning may differ from the Go's.
// An expression carries them, and the user reads them beside its SQL.
type Notes uint8

// The notes.
const (
	NoteCollation Notes = 1 << iota // it compares text
	NoteCase                        // it changes or ignores the case of letters
	NoteOverflow                    // its number may not fit the Go type
	NotePrecision                   // it takes a time or a duration from Go
	NoteSum                         // it adds up floats
	NotePanic                       // the Go panics on some rows
	NoteNaN                         // it may be NaN or infinite
	NoteTies                        // it takes a page of an order that may have ties
)

var noteTexts = [...]string{
	"Text equality and order follow the column's collation; with a binary collation they are Go's.",
	"Letter case follows the engine's tables.",
	"Go wraps around on overflow; the engine gives a wider number or an error.",
	"A time or a duration from Go is cut to microseconds.",
	"Floats are summed in the engine's order, so the last digits may differ.",
	"For a row on which the Go would panic, the SQL may give any result.",
	"NaN is NULL in SQL, which aggregates skip.",
	"This pages over an order that may have ties; add a unique key with ThenBy to make pages stable.",
}

// All yields each of the notes alone.
func (n Notes) All() iter.Seq[Notes] {
	return func(yield func(Notes) bool) {
		for i := range noteTexts {
			if note := Notes(1) << i; n&note != 0 && !yield(note) {
				return
			}
		}
	}
}

// Text returns the sentence for the first of the notes, on an engine that has none of its own.
func (n Notes) Text() string { return noteTexts[bits.TrailingZeros8(uint8(n))] }

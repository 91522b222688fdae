package dialect

import (
	"cmp"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// noNote stands in place of the text of a note that does not apply to an engine.
const noNote = "-"

// NoteTexts returns a sentence for each of the notes that applies to this engine.
func (d *Dialect) NoteTexts(notes sqlir.Notes) (texts []string) {
	for note := range notes.All() {
		if text := cmp.Or(d.notes[note], note.Text()); text != noNote {
			texts = append(texts, text)
		}
	}
	return texts
}

// OrderNotes returns how putting values like e in order may differ from Go.
func OrderNotes(e sqlir.Expr) sqlir.Notes {
	if e.Kind() == sqlir.KindText && e.Is(sqlir.Collated) && !storageOf(e).binary {
		return sqlir.NoteCollation
	}
	return 0
}

// EqualityNotes returns how telling which values like e are equal may differ from Go.
func EqualityNotes(e sqlir.Expr) sqlir.Notes {
	if storageOf(e).equalsByBytes {
		return 0
	}
	return OrderNotes(e)
}

// ComparisonNotes returns how x op y may differ from Go.
func ComparisonNotes(x sqlir.Expr, op sqlir.CompareOp, y sqlir.Expr) sqlir.Notes {
	switch {
	case x.Kind().IsTime() && (mayBeFiner(x, y) || mayBeFiner(y, x)):
		return sqlir.NotePrecision
	case isEquality(op):
		return EqualityNotes(x) | EqualityNotes(y)
	}
	return OrderNotes(x) | OrderNotes(y)
}

// mayBeFiner reports whether Go supplies a time that may be cut on its way to other. A column on a grid is searched exactly.
func mayBeFiner(time, other sqlir.Expr) bool {
	value := sqlir.GoValue(time)
	l := storageOf(other).lookUp
	return value != nil && !isZeroValue(value) && (l == nil || l.atMost == encoding{})
}

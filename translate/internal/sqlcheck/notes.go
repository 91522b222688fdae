package sqlcheck

import (
	"fmt"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// KeepsNotes checks that a rewrite of a filter has lost none of its notes. No
// test of rows would show that, but users would miss a warning on hover.
func KeepsNotes(before, after sqlir.Query) error {
	lost := notesOf(before) &^ notesOf(after)
	if lost != 0 {
		return fmt.Errorf("a note is lost; make the new expression with sqlir.Replacing: %s", lost.Text())
	}
	return nil
}

func notesOf(q sqlir.Query) sqlir.Notes {
	var notes sqlir.Notes
	sqlir.EachSelect(q, sqlir.AtRoot, func(s *sqlir.Select, _ sqlir.Place) {
		for e := range sqlir.Exprs(s) {
			notes |= sqlir.NotesIn(e)
		}
	})
	return notes
}

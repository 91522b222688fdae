package plan

import (
	"strings"

	"github.com/linqvet/linqvet/translate/tree"
)

// Remarks describes what else a write runs, beside its SQL.
func (s *Statement) Remarks() (remarks []string) {
	oneLine := func(t Text) string { return strings.Join(strings.Fields(t.Preview().SQL), " ") }
	switch w := s.Write; {
	case w == nil:
	case w.Rows != nil:
		remarks = s.insertRemarks()
	case w.Steps != nil:
		remarks = append(remarks, "In one transaction, this first finds the keys: "+oneLine(w.Steps.Find))
		if w.Steps.Reread.Fragments != nil {
			remarks = append(remarks, "This reads the rows that are returned: "+oneLine(w.Steps.Reread))
		}
	case w.Fallback != nil:
		remarks = append(remarks, "For a row whose key is still zero, this runs instead: "+oneLine(w.Fallback.SQL))
	case w.Count.Fragments != nil:
		remarks = append(remarks, "If the result is used, this first counts the matched rows: "+oneLine(w.Count))
	}
	return remarks
}

func (s *Statement) insertRemarks() (remarks []string) {
	if s.Op != tree.Insert && s.Op != tree.Upsert {
		remarks = append(remarks, "The tuple is repeated for each row. If one statement cannot take them all, they go in batches, in one transaction.")
	}
	pieces := s.Write.Pieces
	if pieces != nil && pieces.SkipsTaken {
		remarks = append(remarks, "If a key is taken, the rows are inserted one by one, and those that fail on this key are passed over.")
	}
	if pieces != nil && pieces.Select != "" {
		remarks = append(remarks, "MySQL has no RETURNING. There, unlike on MariaDB, each row is inserted and then read by its key or auto column.")
	}
	return remarks
}

package plan

import "strings"

// Remarks describes what else a write runs, beside its SQL.
func (s *Statement) Remarks() (remarks []string) {
	oneLine := func(t Text) string { return strings.Join(strings.Fields(t.Preview().SQL), " ") }
	switch w := s.Write; {
	case w == nil:
	case w.Rows != nil:
		remarks = append(remarks, "The tuple is repeated for each row, in batches, all in one transaction.")
	case w.Fallback != nil:
		remarks = append(remarks, "For a row whose key is still zero, this runs instead: "+oneLine(w.Fallback.SQL))
	case w.Count.Fragments != nil:
		remarks = append(remarks, "If the result is used, this first counts the matched rows: "+oneLine(w.Count))
	}
	return remarks
}

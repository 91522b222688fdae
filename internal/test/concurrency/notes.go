package concurrency

import (
	"time"

	"github.com/linqvet/linqvet/linq"
)

// A Note leaves all but its body to the database.
type Note struct {
	ID     int64 `db:",key,auto"`
	Body   string
	Token  string    `db:",default"`
	Made   time.Time `db:",default"`
	Length int       `db:",generated"`
}

//linq:query
func addNotes(db DB, notes []Note) []Note { return db.Notes.InsertReturning(notes) }

//linq:query
func replaceNote(db DB, id int64, with Note) []Note {
	return db.Notes.Where(func(n Note) bool { return n.ID == id }).UpdateReturning(func(n *Note) { *n = with })
}

//linq:query
func allNotes(db DB) linq.Query[Note] {
	return linq.OrderBy(db.Notes, func(n Note) int64 { return n.ID })
}

package concurrency

import (
	"errors"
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

//linq:query
func notesMadeAt(db DB, times []time.Time) linq.Query[time.Time] {
	made := linq.Select(db.Notes, func(n Note) time.Time { return n.Made })
	return made.Where(func(t time.Time) bool { return linq.Of(times...).Contains(t) })
}

//linq:query
func addAllNotes(db DB, notes []Note) int { return db.Notes.InsertAll(notes) }

// addEach is a batch on pgx.
//
//linq:query
func addEach(db DB, notes []Note) (int, error) {
	for i, n := range notes {
		if n.Body == "" {
			return i, errNoBody
		}
		db.Notes.Insert(n)
	}
	return len(notes), nil
}

var errNoBody = errors.New("a note has no body")

// searchNotes has 256 shapes, one for each value of filters.
//
//linq:query
func searchNotes(db DB, filters uint8, least int) int {
	found := db.Notes
	if filters&1 != 0 {
		found = found.Where(func(n Note) bool { return n.Length != least+0 && n.ID != -1 })
	}
	if filters&2 != 0 {
		found = found.Where(func(n Note) bool { return n.Length != least+1 && n.ID != -2 })
	}
	if filters&4 != 0 {
		found = found.Where(func(n Note) bool { return n.Length != least+2 && n.ID != -3 })
	}
	if filters&8 != 0 {
		found = found.Where(func(n Note) bool { return n.Length != least+3 && n.ID != -4 })
	}
	if filters&16 != 0 {
		found = found.Where(func(n Note) bool { return n.Length != least+4 && n.ID != -5 })
	}
	if filters&32 != 0 {
		found = found.Where(func(n Note) bool { return n.Length != least+5 && n.ID != -6 })
	}
	if filters&64 != 0 {
		found = found.Where(func(n Note) bool { return n.Length != least+6 && n.ID != -7 })
	}
	if filters&128 != 0 {
		found = found.Where(func(n Note) bool { return n.Length != least+7 && n.ID != -8 })
	}
	return found.Count()
}

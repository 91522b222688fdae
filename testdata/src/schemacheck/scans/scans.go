package scans

import "fixtures/schemacheck/store"

func eachSchemaHasItsOwnIndexes(db store.DB, old store.Archive, text string) (a, b, c, d int) {
	a = db.Notes.Where(func(n store.Note) bool { return n.Author == text }).Count()
	b = db.Notes.Where(func(n store.Note) bool { return n.Body == text }).Count()    // want `this query scans all of notes to find rows by body; an index would serve it: CREATE INDEX "notes_body_idx" ON "notes" \("body"\) \[tablescan\]`
	c = old.Notes.Where(func(n store.Note) bool { return n.Author == text }).Count() // want `rows by author`
	d = old.Notes.Where(func(n store.Note) bool { return n.Body == text }).Count()
	return
}

func throughVariables(db store.DB, old store.Archive, text string) (a, b int) {
	recent, archived := db.Notes, old.Notes
	a = recent.Where(func(n store.Note) bool { return n.Author == text }).Count()
	b = archived.Where(func(n store.Note) bool { return n.Author == text }).Count() // want `rows by author`
	return
}

func noIndexWouldServe(db store.DB, n int) int {
	return db.Notes.Where(func(note store.Note) bool { return len(note.Body) == n }).Count()
}

func ignored(db store.DB, text string) int {
	//linq:ignore tablescan there are few notes
	return db.Notes.Where(func(n store.Note) bool { return n.Body == text }).Count()
}

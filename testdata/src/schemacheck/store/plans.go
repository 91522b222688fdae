package store

func byAuthor(db DB, author string) int {
	return db.Notes.Where(func(n Note) bool { return n.Author == author }).Count()
}

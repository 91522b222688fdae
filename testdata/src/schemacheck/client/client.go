package client

import (
	"github.com/linqvet/linqvet/linq"

	"fixtures/schemacheck/store"
)

func byAuthor(db *store.DB, author string) linq.Query[store.Note] {
	return db.Notes.Where(func(n store.Note) bool { return n.Author == author })
}

func odd(db store.DB) linq.Query[store.Note] {
	return db.Notes.Where(func(n store.Note) bool { return store.Odd(n.Body) == "" }) // want `this query does not prepare against migrations: no such function: no_such_function \[schema\]`
}

// Package store is the library's database. "linqgen init -ddl schema.sql" wrote its schema.go.
package store

import (
	_ "embed"
	"errors"
	"strings"

	"github.com/linqvet/linqvet/linq"
)

// DDL creates the tables.
//
//go:embed schema.sql
var DDL string

// The reasons for which a loan is refused.
var (
	ErrUnknown = errors.New("there is no such book or member")
	ErrAllOut  = errors.New("all copies are on loan")
)

// A Listing is a book, with the number of its copies that are on the shelf.
type Listing struct {
	ID      int64  `json:"id"`
	Title   string `json:"title"`
	OnShelf int    `json:"onShelf"`
}

func (b Book) onShelf(db DB) int { return int(b.Copies) - b.Loans(db).Count() }

// search lists the books whose titles have a word.
//
//linq:query
func search(db DB, word string) linq.Query[Listing] {
	found := db.Books.Where(func(b Book) bool { return strings.Contains(b.Title, word) })
	inOrder := linq.OrderBy(found, func(b Book) int64 { return b.ID })
	return linq.Select(inOrder, func(b Book) Listing { return Listing{b.ID, b.Title, b.onShelf(db)} })
}

//linq:query
func addBook(db DB, title string) Book { return db.Books.Insert(Book{Title: title}) }

//linq:query
func join(db DB, m Member) { db.Members.Insert(m) }

// lend records a loan. It is a transaction, so its error takes the loan back.
//
//linq:query
func lend(db DB, bookID int64, email string) error {
	loan := Loan{BookID: bookID, MemberEmail: email}
	book := loan.Book(db)
	if book == nil || loan.Member(db) == nil {
		return ErrUnknown
	}
	db.Loans.Insert(loan)
	if book.onShelf(db) < 0 {
		return ErrAllOut
	}
	return nil
}

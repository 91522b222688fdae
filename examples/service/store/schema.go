package store

import (
	"time"

	"github.com/linqvet/linqvet/linq"
)

//go:generate go tool linqgen

// DB is the database: each field is a table. This file is yours; "linqgen init" only adds to it.
//
//linq:dialect sqlite
//linq:ddl schema.sql
type DB struct {
	Books   linq.Table[Book]
	Loans   linq.Table[Loan]
	Members linq.Table[Member]
}

// Book is a row of the table books.
type Book struct {
	ID    int64 `db:",key,auto"`
	Title string
	// How many the library owns.
	Copies int64 `db:",default"`
}

// Defaults stands in for the database in memory. An insert keeps what it sets for the fields that were zero.
func (b *Book) Defaults() {
	b.Copies = 1
}

// Loans returns each Loan that refers to b by BookID.
func (b Book) Loans(db DB) linq.Query[Loan] {
	return db.Loans.Where(func(l Loan) bool { return l.BookID == b.ID })
}

// Loan is a row of the table loans.
type Loan struct {
	BookID      int64     `db:",key"`
	MemberEmail string    `db:",key"`
	Since       time.Time `db:",default"`
}

// Defaults stands in for the database in memory. An insert keeps what it sets for the fields that were zero.
func (l *Loan) Defaults() {
	l.Since = time.Now().UTC()
}

// Book returns the Book that l refers to by BookID, or nil.
func (l Loan) Book(db DB) *Book {
	return db.Books.Where(func(b Book) bool { return b.ID == l.BookID }).First()
}

// Member returns the Member that l refers to by MemberEmail, or nil.
func (l Loan) Member(db DB) *Member {
	return db.Members.Where(func(m Member) bool { return m.Email == l.MemberEmail }).First()
}

// Member is a row of the table members.
//
// Those who may borrow.
type Member struct {
	Email string `db:",key"`
	Name  string
}

// Loans returns each Loan that refers to m by MemberEmail.
func (m Member) Loans(db DB) linq.Query[Loan] {
	return db.Loans.Where(func(l Loan) bool { return l.MemberEmail == m.Email })
}

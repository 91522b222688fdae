package store

import "github.com/linqvet/linqvet/linq"

//linq:ddl ../db
type Shop struct {
	Customers linq.Table[Customer]
	Contacts  linq.Table[Contact] `db:"customers"`
}

type Customer struct {
	ID            int64
	Name          string
	City          string
	Region, Phone string
}

type Contact struct {
	Emial string
}

//linq:query
func count(db Shop) int { return db.Customers.Count() }

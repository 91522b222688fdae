package shop

import "github.com/linqvet/linqvet/linq"

//linq:ddl schema.sql
type Shop struct {
	Customers linq.Table[Customer]
	Orders    linq.Table[Order]
}

type Customer struct {
	ID   int64 `db:"id,key,auto"`
	Name string
	City string
}

type Order struct {
	ID         int64 `db:"id,key,auto"`
	CustomerID int64
	Total      float64
}

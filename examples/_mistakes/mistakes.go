// Package mistakes compiles, but none of its queries can run as written. The
// underscore in its folder's name keeps it out of "./...". To see the findings:
//
//	go vet -vettool=$(which linqvet) ./examples/_mistakes
package mistakes

import (
	"regexp"
	"time"

	"github.com/linqvet/linqvet/linq"
)

type Shop struct{ Customers linq.Table[Customer] }

type Customer struct {
	ID     int64 `db:"id,key"`
	City   string
	Region *string
	Joined time.Time
}

func Normalised(db Shop, norm func(string) string) linq.Query[Customer] {
	return db.Customers.Where(func(c Customer) bool { return norm(c.City) == "london" })
}

func Matching(db Shop, pattern *regexp.Regexp) linq.Query[Customer] {
	return db.Customers.Where(func(c Customer) bool { return pattern.MatchString(c.City) })
}

func InRegion(db Shop, region *string) linq.Query[Customer] {
	return db.Customers.Where(func(c Customer) bool { return c.Region == region })
}

func JoinedAt(db Shop, at time.Time) linq.Query[Customer] {
	return db.Customers.Where(func(c Customer) bool { return c.Joined == at })
}

//linq:qurey
func Newest(db Shop) *Customer { return db.Customers.Last() }

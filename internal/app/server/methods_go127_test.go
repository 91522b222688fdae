//go:build go1.27

package server_test

import "testing"

func TestGenericMethods(t *testing.T) {
	e := start(t, setup{files: file("q.go", `package shop

func names(db Shop) []string {
	return db.Customers.OrderBy(func(c Customer) int64 { return c.ID }).Select(func(c Customer) string { return c.Name }).Slice()
}
`)})
	e.open("q.go")
	e.wantHover("q.go", "OrderBy", "up to `OrderBy`", "ORDER BY", "city")
	e.wantHover("q.go", "Slice", "ORDER BY", "¬city")
}

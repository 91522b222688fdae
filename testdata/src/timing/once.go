// Package timing has the lambdas whose parameters Go would evaluate more often, or later, than SQL does.
package timing

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strings"
	"sync"
	"time"

	"fixtures/shop"

	"github.com/linqvet/linqvet/linq"
)

type C = shop.Customer

type (
	Tokens interface{ Token() string }
	Clock  interface{ Now() time.Time }
	Folder interface{ Fold(string) string }
)

//linq:query
func unknownCalls(db shop.DB, tokens Tokens, next func() string, clock Clock, folder Folder) {
	db.Customers.Update(func(c *C) { c.Name = tokens.Token() })   // want `tokens.Token\(\) may give another value for each row.* \[sideeffect\]`
	db.Customers.Update(func(c *C) { c.Name = "#" + next() })     // want `next\(\) may give another value`
	db.Customers.Update(func(c *C) { c.Created = clock.Now() })   // want `clock.Now\(\) may give another value`
	db.Customers.Update(func(c *C) { c.Name = folder.Fold("a") }) // want `folder.Fold\("a"\) may give another value`
	db.Customers.Update(func(c *C) { c.Created = time.Now() })

	db.Customers.Where(func(c C) bool { return c.Name == next() }).Count() // want `next\(\) may give another value`
	db.Customers.Where(func(c C) bool { return c.Created.After(clock.Now().Add(-time.Hour)) }).Delete()
	db.Customers.Where(func(c C) bool { return c.Name == folder.Fold("a") }).Count()

	linq.Select(db.Customers, func(C) string { return next() }).Take(3).Slice()
	linq.Select(db.Customers, func(C) string { return next() }).Distinct().Slice() // want `next\(\) may give another value`
}

type sequence struct {
	mu   sync.Mutex
	last int64
}

func (s *sequence) next() int64 {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.last++
	return s.last
}

func (s *sequence) peek() int64 {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.last
}

var issued int64

func issue() int64 {
	issued = issued + 1
	return issued
}

func digest(words ...string) string {
	hash := sha256.New()
	var all strings.Builder
	sorted := slices.Clone(words)
	slices.Sort(sorted)
	for _, word := range sorted {
		all.WriteString(word)
	}
	hash.Write([]byte(all.String()))
	return hex.EncodeToString(hash.Sum(nil))
}

func tenant(ctx context.Context) string {
	name, _ := ctx.Value(sequence{}.last).(string)
	return name
}

//linq:query
func declaredCalls(db shop.DB, s *sequence, ctx context.Context, words []string) {
	db.Customers.Where(func(c C) bool { return c.ID == s.next() }).Count() // want `s.next\(\) may give another value`
	db.Customers.Where(func(c C) bool { return c.ID == issue() }).Count()  // want `issue\(\) may give another value`
	db.Customers.Where(func(c C) bool { return c.ID == s.peek() }).Count()
	db.Customers.Update(func(c *C) { c.Name = digest(words...) + tenant(ctx) })
}

func (s *sequence) add(n int64) int64 {
	s.last += n
	return s.last
}

//linq:query
func rowsChangeAParameter(db shop.DB, s, other *sequence) {
	linq.Select(db.Customers.Where(func(c C) bool { return c.ID > s.last }), func(c C) int64 { return s.add(c.ID) }).Slice() // want `s.add\(c.ID\) may change s.last for each row`
	linq.Select(db.Customers.Where(func(c C) bool { return c.ID > other.last }), func(c C) int64 { return s.add(c.ID) }).Slice()
}

//linq:query
func callsWhoseResultsAreDropped(db shop.DB, tokens Tokens, s *sequence) {
	db.Customers.Update(func(c *C) {
		c.Name = tokens.Token() // want `tokens.Token\(\) may change something for each row, but its result is not used`
		c.Name = "same"
	})
	db.Customers.Where(func(c C) bool {
		n := s.next() // want `s.next\(\) may`
		_ = n
		return c.ID > 1
	}).Count()
	db.Customers.Where(func(c C) bool {
		pair := struct{ a, b int64 }{c.ID, s.next()} // want `s.next\(\) may`
		return pair.a > 1
	}).Count()
}

package timing

import (
	"regexp"
	"testing"

	"fixtures/shop"

	"github.com/linqvet/linqvet/linq"
)

func fixture() shop.DB { return shop.DB{Customers: linq.Of(C{Name: "Ann"})} }

// A test's own queries run in memory, where anything goes.
func TestFixture(t *testing.T) {
	db := fixture()
	if db.Customers.Where(func(c C) bool { return regexp.MustCompile("^A").MatchString(c.Name) }).Last() == nil {
		t.Error("Ann is missing")
	}
}

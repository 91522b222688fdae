package linq_test

import (
	"cmp"
	"database/sql"
	"database/sql/driver"
	"errors"
	"math/big"
	"net/netip"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"

	"github.com/linqvet/linqvet/linq"
)

var dec = decimal.RequireFromString

// A trail shows the order in which it was added up.
type trail string

func (t trail) Add(other trail) trail { return t + ">" + other }

func TestSumOf(t *testing.T) {
	same(t, linq.SumOf(linq.Of[trail]("a", "b"), self), ">a>b")
	same(t, linq.SumOf(linq.Of("0.1", "0.20"), dec).String(), "0.3")
	same(t, linq.SumOf(linq.Of[string](), dec), decimal.Decimal{})
	panics(t, "zero Table", func() { linq.SumOf(linq.Query[string]{}, dec) })
}

// A folded has only Equal, with a pointer receiver.
type folded string

func (f *folded) Equal(other folded) bool { return strings.EqualFold(string(*f), string(other)) }

// The methods of a boxed panic on its zero value.
type boxed struct{ N *int }

func (b boxed) Equal(other boxed) bool { return *b.N%10 == *other.N%10 }
func (b boxed) Cmp(other boxed) int    { return *b.N%10 - *other.N%10 }

// An optional is a nullable struct that no library declares.
type optional[T any] struct {
	payload T
	Valid   bool
}

func (*optional[T]) Scan(any) error              { return nil }
func (optional[T]) Value() (driver.Value, error) { return "", nil }

// equalKeys checks that every operator takes a and alike for one key, and other for another.
func equalKeys[T any](t *testing.T, a, alike, other T) {
	t.Helper()
	size := func(_ T, group linq.Query[T]) int { return group.Count() }
	rows(t, linq.GroupBy(raw(a, other, alike), self, size), 2, 1)
	rows(t, raw(a, other, alike).Distinct(), a, other)
	rows(t, raw(a).Union(raw(alike, other)), a, other)
	rows(t, raw(a, other).Intersect(raw(alike)), a)
	rows(t, raw(a, other).Except(raw(alike)), other)
	same(t, raw(other, a).Contains(alike), true)
	same(t, raw(a, alike).Contains(other), false)

	type row struct {
		Key T `db:",key"`
		N   int
	}
	table := linq.Of(row{Key: a}, row{Key: other})
	panics(t, "duplicate key", func() { table.Insert(row{Key: alike}) })
	panics(t, "duplicate key", func() { table.Skip(1).Update(func(r *row) { r.Key = alike }) })
	_ = linq.Atomic(struct{ Rows linq.Table[row] }{table}, func() error {
		table.Delete()
		table.Insert(row{Key: alike})
		return errors.New("undo")
	})
	table.Upsert(row{Key: alike, N: 1})
	rows(t, linq.Select(table, func(r row) int { return r.N }), 1, 0)
}

func equalKeysInEachForm[T any](t *testing.T, a, alike, other T) {
	t.Helper()
	type pair struct {
		n     int
		value T
	}
	equalKeys(t, a, alike, other)
	equalKeys(t, &a, &alike, nil)
	equalKeys(t, pair{1, a}, pair{1, alike}, pair{2, a})
	equalKeys(t, []T{a, other}, []T{alike, other}, []T{other, a})
	equalKeys(t, map[int]T{1: a}, map[int]T{1: alike}, map[int]T{1: other})
	equalKeys[any](t, a, alike, other)
	equalKeys(t, sql.Null[T]{V: a, Valid: true}, sql.Null[T]{V: alike, Valid: true}, sql.Null[T]{})
	equalKeys(t, optional[T]{}, optional[T]{payload: a}, optional[T]{a, true})
}

// A build ties in order with the other builds of its version, but does not equal them.
type build struct{ Version, Number int }

func (b build) Equal(other build) bool  { return b == other }
func (b build) Compare(other build) int { return b.Version - other.Version }

func TestEqualMethodDecides(t *testing.T) {
	equalKeysInEachForm(t, dec("1.5"), dec("1.50"), dec("15"))
	equalKeysInEachForm[folded](t, "go", "GO", "og")
	equalKeysInEachForm(t, boxed{new(1)}, boxed{new(11)}, boxed{new(2)})
	equalKeysInEachForm(t, build{1, 1}, build{1, 1}, build{1, 2})
	equalKeys(t, decimal.Decimal{}, dec("0.00"), dec("0.01"))
	equalKeys(t, decimal.NullDecimal{}, decimal.NullDecimal{Decimal: dec("1")}, decimal.NewNullDecimal(dec("0")))
	equalKeys(t, uuid.NullUUID{}, uuid.NullUUID{UUID: uuid.Max}, uuid.NullUUID{Valid: true})
}

func TestPromotedMethodsDoNotCount(t *testing.T) {
	type priced struct {
		decimal.Decimal
		Valid bool
	}
	equalKeys(t, priced{dec("1"), false}, priced{dec("1.0"), false}, priced{dec("1"), true})
	equalKeys(t, priced{dec("1"), false}, priced{dec("1.0"), false}, priced{dec("2"), false})
	panics(t, "cannot order", func() { linq.OrderBy(linq.Of[priced](), self) })
}

func TestKeysAreCopiedBeforeTheyAreRemembered(t *testing.T) {
	reused := boxed{new(0)}
	key := func(n int) boxed {
		*reused.N = n
		return reused
	}
	same(t, linq.Select(linq.Of(1, 2, 11), key).Distinct().Count(), 2)
}

// A counted counts the calls of its methods.
type counted struct {
	n     int
	calls *int
}

func (c counted) Equal(other counted) bool { return c.Cmp(other) == 0 }

func (c counted) Cmp(other counted) int {
	*c.calls++
	return cmp.Compare(c.n, other.n)
}

func TestOrderedKeysAreNotComparedPairwise(t *testing.T) {
	const distinct = 4000
	calls := 0
	var values []counted
	for i := range 2 * distinct {
		values = append(values, counted{i % distinct, &calls})
	}
	same(t, raw(values...).Distinct().Count(), distinct)
	if perValue := calls / len(values); perValue > 60 {
		t.Errorf("%d comparisons for each value", perValue)
	}
}

// A byLength sorts otherwise than the string that it is defined on.
type byLength string

func (b *byLength) Compare(other byLength) int { return len(*b) - len(other) }
func (b *byLength) Cmp(byLength) int           { panic("Compare comes first") }

// An unrelated has methods of the right names and the wrong types.
type unrelated int

func (unrelated) Equal(int) bool         { return true }
func (unrelated) Compare(unrelated) bool { return true }

// ascends checks that each operator puts low before high.
func ascends[T any](t *testing.T, low, high T) {
	t.Helper()
	rows(t, linq.OrderBy(raw(high, low, high), self), low, high, high)
	rows(t, linq.ThenByDesc(raw(low, high), self), high, low)
	same(t, *linq.Min(raw(high, low, high), self), low)
	same(t, *linq.Max(raw(low, high, low), self), high)
}

func TestCompareMethodDecides(t *testing.T) {
	ascends(t, dec("9.5"), dec("10"))
	ascends[byLength](t, "z", "aaaa")
	ascends(t, boxed{new(11)}, boxed{new(5)})
	ascends(t, big.NewInt(-7), big.NewInt(3))
	ascends(t, nil, big.NewInt(-7))
	ascends(t, netip.MustParseAddr("9.0.0.0"), netip.MustParseAddr("10.0.0.0"))
	ascends(t, uuid.UUID{0: 1, 15: 9}, uuid.UUID{0: 0x80})
	ascends(t, uuid.NullUUID{UUID: uuid.Max}, uuid.NullUUID{Valid: true})
	ascends(t, decimal.NullDecimal{Decimal: dec("5")}, decimal.NewNullDecimal(dec("-1")))
	ascends(t, sql.Null[boxed]{}, sql.Null[boxed]{V: boxed{new(0)}, Valid: true})
	ascends(t, optional[boxed]{}, optional[boxed]{boxed{new(0)}, true})
	ascends[unrelated](t, 1, 2)
	equalKeys[unrelated](t, 1, 1, 2)

	tied := linq.OrderBy(linq.Of("1.0", "0", "1"), dec)
	rows(t, linq.ThenBy(tied, self), "0", "1", "1.0")
}

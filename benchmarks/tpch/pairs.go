package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"time"
)

// A pair runs one query both ways.
type pair interface {
	generated() error
	byHand(context.Context, statement) error
	// compare runs both, and returns the number of rows if they are the same.
	compare(context.Context, statement) (int, error)
}

// A suite is queries that are held to one target.
type suite struct {
	prefix   string // of their names
	pairs    func(context.Context, *Queries) []pair
	sql      string
	maxRatio float64 // for each, of generated over hand-written time
}

var suites = []suite{
	{prefix: "Q", pairs: standardPairs, sql: handwrittenSQL, maxRatio: 1.5},
	{prefix: "A", pairs: analyticPairs, sql: analyticSQL, maxRatio: 1.3},
}

// analyticPairs returns our own twelve, with the arguments that analytic.sql has in braces.
func analyticPairs(ctx context.Context, q *Queries) []pair {
	return []pair{
		rows(func() ([]Ranked, error) { return q.A01(ctx) }),
		rows(func() ([]Ranked, error) { return q.A02(ctx, 3) }),
		rows(func() ([]Measure, error) { return q.A03(ctx, 1000) }),
		rows(func() ([]Trend, error) { return q.A04(ctx, 10000) }),
		rows(func() ([]Gap, error) { return q.A05(ctx, 1000) }),
		rows(func() ([]Measure, error) { return q.A06(ctx, 1000) }),
		rows(func() ([]Ranked, error) { return q.A07(ctx, 3000, 3) }),
		rows(func() ([]Ranked, error) { return q.A08(ctx, 2) }),
		number(func() (float64, error) { return q.A09(ctx, 1) }),
		rows(func() ([]Delivery, error) { return q.A10(ctx, 5000) }),
		rows(func() ([]Record, error) { return q.A11(ctx, 3000) }),
		rows(func() ([]Entry, error) { return q.A12(ctx, Entry{Order: 12000, Number: 1}) }),
	}
}

// standardPairs returns the 22 queries, with the arguments that handwritten.sql has in braces.
func standardPairs(ctx context.Context, q *Queries) []pair {
	return []pair{
		rows(func() ([]Pricing, error) { return q.Q01(ctx, day(1998, 9, 2)) }),
		rows(func() ([]Bargain, error) { return q.Q02(ctx, 15, "BRASS", "EUROPE") }),
		rows(func() ([]Backlog, error) { return q.Q03(ctx, "BUILDING", day(1995, 3, 15)) }),
		rows(func() ([]Tally, error) { return q.Q04(ctx, day(1993, 7, 1)) }),
		rows(func() ([]NationRevenue, error) { return q.Q05(ctx, "ASIA", day(1994, 1, 1)) }),
		number(func() (float64, error) { return q.Q06(ctx, day(1994, 1, 1), 0.05, 0.07, 24) }),
		rows(func() ([]Shipping, error) { return q.Q07(ctx, "FRANCE", "GERMANY", day(1995, 1, 1)) }),
		rows(func() ([]Share, error) {
			return q.Q08(ctx, "BRAZIL", "AMERICA", "ECONOMY ANODIZED STEEL", day(1995, 1, 1))
		}),
		rows(func() ([]Profit, error) { return q.Q09(ctx, "green") }),
		rows(func() ([]Loss, error) { return q.Q10(ctx, day(1993, 10, 1)) }),
		rows(func() ([]Holding, error) { return q.Q11(ctx, "GERMANY", 0.001) }),
		rows(func() ([]Lateness, error) { return q.Q12(ctx, []string{"MAIL", "SHIP"}, day(1994, 1, 1)) }),
		rows(func() ([]Bucket, error) { return q.Q13(ctx, "special", "requests") }),
		number(func() (float64, error) { return q.Q14(ctx, day(1995, 9, 1)) }),
		rows(func() ([]TopSupplier, error) { return q.Q15(ctx, day(1996, 1, 1)) }),
		rows(func() ([]Sourcing, error) {
			return q.Q16(ctx, "Brand#45", "MEDIUM POLISHED", []int{49, 14, 23, 45, 19, 3, 36, 9})
		}),
		number(func() (float64, error) { return q.Q17(ctx, "Brand#23", "MED BOX") }),
		rows(func() ([]LargeOrder, error) { return q.Q18(ctx, 300) }),
		number(func() (float64, error) {
			return q.Q19(ctx, Deal{"Brand#12", 1}, Deal{"Brand#23", 10}, Deal{"Brand#34", 20})
		}),
		rows(func() ([]Contact, error) { return q.Q20(ctx, "forest", day(1994, 1, 1), "CANADA") }),
		rows(func() ([]Tally, error) { return q.Q21(ctx, "SAUDI ARABIA") }),
		rows(func() ([]Opportunity, error) { return q.Q22(ctx, []string{"13", "31", "23", "29", "30", "18", "17"}) }),
	}
}

// A method is a generated method with its arguments.
type method[T any] func() ([]T, error)

func rows[T any](run func() ([]T, error)) pair { return method[T](run) }

func number(run func() (float64, error)) pair {
	return rows(func() ([]float64, error) {
		n, err := run()
		return []float64{n}, err
	})
}

func (m method[T]) generated() error {
	_, err := m()
	return err
}

func (method[T]) byHand(ctx context.Context, stmt statement) error {
	_, err := fetch[T](ctx, stmt)
	return err
}

func (m method[T]) compare(ctx context.Context, stmt statement) (int, error) {
	got, err := m()
	if err != nil {
		return 0, err
	}
	want, err := fetch[T](ctx, stmt)
	switch {
	case err != nil:
		return 0, fmt.Errorf("by hand: %w", err)
	case len(got) != len(want):
		return 0, fmt.Errorf("%d rows, but %d by hand", len(got), len(want))
	case len(got) == 0:
		return 0, errors.New("no rows to compare; choose a larger scale")
	}
	for i := range got {
		wanted := fieldsOf(&want[i])
		for j, field := range fieldsOf(&got[i]) {
			if !same(field, wanted[j]) {
				return 0, fmt.Errorf("row %d is %v, but %v by hand", i+1, got[i], want[i])
			}
		}
	}
	return len(got), nil
}

// same compares what two pointers point to. Sums of floats depend on the order of their terms.
func same(a, b any) bool {
	switch a := a.(type) {
	case *float64:
		return math.Abs(*a-*b.(*float64)) <= 1e-10*math.Abs(*a)
	case *time.Time:
		return a.Equal(*b.(*time.Time))
	}
	return reflect.DeepEqual(a, b)
}

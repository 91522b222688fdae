package oracle

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/linqvet/linqvet/linq"
)

const duplicateKey = "duplicate key"

// An outcome is what one call gave.
type outcome struct {
	values  []reflect.Value // without the error
	isQuery bool            // values is one slice, whose elements are the rows
	failure string
	args    string            // as the call has left them
	tables  map[string]string // after a write
}

// describe gives an error the same text in memory and on every engine.
func describe(err error) string {
	if errors.Is(err, linq.ErrDuplicate) {
		return duplicateKey
	}
	return fmt.Sprintf("error %q", err)
}

// rows counts anything but a query's result as one row.
func (o outcome) rows(sortNested bool) []string {
	switch {
	case o.failure != "":
		return []string{o.failure}
	case o.isQuery:
		return renderElements(o.values[0], sortNested)
	case len(o.values) == 1:
		return []string{render(o.values[0], sortNested)}
	}
	texts := make([]string, len(o.values))
	for i, v := range o.values {
		texts[i] = render(v, sortNested)
	}
	return []string{list(texts)}
}

func (o outcome) String() string {
	if o.isQuery && o.failure == "" {
		return list(o.rows(keepOrder))
	}
	return o.rows(keepOrder)[0]
}

// A promise is what the outcomes of a call have in common over several orders
// of the tables' rows, and so what SQL must reproduce.
type promise struct {
	sortNested bool
	blocks     [][]string // in order; within a block, the rows may come in any order
}

var errIllDefined = errors.New("the result depends on the order of a table's rows")

// promiseOf ends a block wherever all outcomes have had the same rows so far.
// If the outcomes differ only in the order inside nested slices, that order is not promised.
func promiseOf(outcomes []outcome, anyOrder bool) (promise, error) {
	ways := []bool{keepOrder, sortSlices}
	if anyOrder && !outcomes[0].isQuery && outcomes[0].tables != nil { // the rows that a write returns
		ways = []bool{sortSlices}
	}
	for _, sortNested := range ways {
		var results [][]string
		for _, o := range outcomes {
			results = append(results, o.rows(sortNested))
		}
		first := results[0]
		if slices.ContainsFunc(results, func(rows []string) bool { return !sameRows(first, rows) }) {
			continue
		}
		p := promise{sortNested: sortNested}
		start := 0
		for end := 1; end <= len(first); end++ {
			differs := func(rows []string) bool { return !sameRows(first[start:end], rows[start:end]) }
			endsBlock := !anyOrder && !slices.ContainsFunc(results, differs)
			if endsBlock || end == len(first) {
				p.blocks = append(p.blocks, first[start:end])
				start = end
			}
		}
		return p, nil
	}
	return promise{}, errIllDefined
}

func (p promise) keptBy(o outcome) bool {
	rows := o.rows(p.sortNested)
	for _, block := range p.blocks {
		if len(rows) < len(block) || !sameRows(block, rows[:len(block)]) {
			return false
		}
		rows = rows[len(block):]
	}
	return len(rows) == 0
}

func sameRows(a, b []string) bool {
	return slices.Equal(a, b) || slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}

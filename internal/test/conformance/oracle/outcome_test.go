package oracle

import (
	"errors"
	"math"
	"reflect"
	"testing"
	"time"
)

func rowsOf[T any](rows ...T) outcome {
	return outcome{values: []reflect.Value{reflect.ValueOf(rows)}, isQuery: true}
}

func TestPromise(t *testing.T) {
	ordered := []outcome{rowsOf(1, 2, 3), rowsOf(1, 2, 3)}
	tied := []outcome{rowsOf(1, 2, 3), rowsOf(1, 3, 2)}
	nestedInOrder := []outcome{rowsOf([]int{1, 2}, []int{3}), rowsOf([]int{3}, []int{1, 2})}
	nestedInAnyOrder := []outcome{rowsOf([]int{1, 2}), rowsOf([]int{2, 1})}
	for name, test := range map[string]struct {
		memory   []outcome
		anyOrder bool
		got      outcome
		kept     bool
	}{
		"same order":         {ordered, false, rowsOf(1, 2, 3), true},
		"other order":        {ordered, false, rowsOf(1, 3, 2), false},
		"order waived":       {ordered, true, rowsOf(3, 1, 2), true},
		"missing row":        {ordered, true, rowsOf(1, 2), false},
		"repeated row":       {ordered, true, rowsOf(1, 2, 3, 3), false},
		"failure":            {[]outcome{rowsOf[int]()}, true, outcome{failure: duplicateKey}, false},
		"tie swapped":        {tied, false, rowsOf(1, 3, 2), true},
		"row leaves its tie": {tied, false, rowsOf(2, 1, 3), false},
		"nested order lost":  {nestedInOrder, false, rowsOf([]int{2, 1}, []int{3}), false},
		"nested order open":  {nestedInAnyOrder, false, rowsOf([]int{2, 1}), true},
	} {
		p, err := promiseOf(test.memory, test.anyOrder)
		if err != nil || p.keptBy(test.got) != test.kept {
			t.Errorf("%s: got %v, %v; want %v", name, !test.kept, err, test.kept)
		}
	}
	if _, err := promiseOf([]outcome{rowsOf(1), rowsOf(2)}, false); !errors.Is(err, errIllDefined) {
		t.Errorf("differing rows gave %v", err)
	}
}

func TestRender(t *testing.T) {
	noon := time.Date(2024, 1, 2, 12, 0, 0, 5, time.FixedZone("", 3600))
	for want, v := range map[string]any{
		`{"a b" nil}`: struct {
			A string
			B *int
		}{A: "a b"},
		"[nil &nil &1]":                  []**int{nil, new((*int)(nil)), new(new(1))},
		"[0 0.30000000000000004]":        []float64{math.Copysign(0, -1), 0.30000000000000004},
		"[[] [](not nil)]":               [][]int{nil, {}},
		"x'00ff'":                        []byte{0, 0xff},
		"2024-01-02T11:00:00.000000005Z": noon,
	} {
		if got := Render(v); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

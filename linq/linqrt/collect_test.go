package linqrt_test

import (
	"errors"
	"testing"

	rt "github.com/linqvet/linqvet/linq/linqrt"
)

func TestCollectForLearnsTheSize(t *testing.T) {
	count := func(n int, err error) ([]int64, error) {
		return rt.CollectFor(t.Name(), func(yield func(int64) bool) error {
			for i := range n {
				yield(int64(i))
			}
			return err
		})
	}
	// Doubling would give 96 rows room for 128.
	for _, step := range []struct{ rows, room int }{{96, 128}, {96, 128}, {96, 96}, {2, 2}, {96, 128}, {96, 128}, {0, 0}} {
		values, err := count(step.rows, nil)
		if err != nil || len(values) != step.rows || cap(values) > step.room || (values == nil) != (step.rows == 0) {
			t.Fatalf("%+v: got %d rows in room for %d, and %v", step, len(values), cap(values), err)
		}
		for i, v := range values {
			if v != int64(i) {
				t.Fatalf("%+v: row %d is %d", step, i, v)
			}
		}
	}
	broken := errors.New("broken")
	if values, err := count(3, broken); values != nil || err != broken { //nolint:errorlint // it must come back unwrapped
		t.Errorf("a failed run gave %v, %v", values, err)
	}
}

package linqrt

import (
	"math"
	"testing"
	"time"
)

func TestPeriods(t *testing.T) {
	for _, tt := range []struct {
		date        []int
		first, last string
	}{
		{date: []int{2024}, first: "2024-01-01", last: "2024-12-31"},
		{date: []int{2024, 2}, first: "2024-02-01", last: "2024-02-29"},
		{date: []int{2023, 2, 28}, first: "2023-02-28", last: "2023-02-28"},
		{date: []int{9999, 12}, first: "9999-12-01", last: "9999-12-31"},
	} {
		if got := StartOf(tt.date...).Format(time.RFC3339Nano); got != tt.first+"T00:00:00Z" {
			t.Errorf("%v starts at %s", tt.date, got)
		}
		if got := EndOf(tt.date...).Format(time.RFC3339Nano); got != tt.last+"T23:59:59.999999999Z" {
			t.Errorf("%v ends at %s", tt.date, got)
		}
	}
}

func TestPeriodOfNoDateIsEmpty(t *testing.T) {
	for _, date := range [][]int{{0}, {10000}, {math.MaxInt}, {math.MinInt}, {2024, 0}, {2024, 13}, {2023, 2, 29}} {
		start := StartOf(date...)
		if end := EndOf(date...); !start.After(end) {
			t.Errorf("%v is from %s to %s", date, start, end)
		}
	}
}

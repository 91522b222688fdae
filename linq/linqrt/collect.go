package linqrt

import (
	"hash/maphash"
	"slices"
	"sync/atomic"
)

// Collect returns all that run yields, or nil if that is nothing or run fails.
func Collect[T any](run func(yield func(T) bool) error) ([]T, error) { return collect(0, run) }

// CollectFor is [Collect] for a run of the named query. It starts with room for
// as many rows as the last runs gave, since growing the slice step by step can
// cost a tenth of a whole query.
func CollectFor[T any](query string, run func(yield func(T) bool) error) ([]T, error) {
	h := &histories[maphash.String(historySeed, query)%uint64(len(histories))]
	values, err := collect(h.expected(), run)
	h.record(len(values))
	return values, err
}

func collect[T any](expected int, run func(yield func(T) bool) error) ([]T, error) {
	var values []T
	err := run(func(value T) bool {
		if values == nil {
			values = slices.Grow(values, expected)
		}
		values = append(values, value)
		return true
	})
	switch {
	case err != nil:
		return nil, err
	case 2*len(values) < expected:
		return slices.Clone(values), nil // the caller may keep it for long
	}
	return values, nil
}

// A history holds the numbers of rows of a query's last two runs, in 16 bits each.
// It is only a guess, so queries may share one, and a race may lose a run.
type history struct{ counts atomic.Uint32 }

// maxExpected bounds the memory that a wrong guess takes.
const maxExpected = 1024

var (
	histories   [1024]history
	historySeed = maphash.MakeSeed()
)

func (h *history) expected() int {
	counts := h.counts.Load()
	return int(min(counts>>16, counts&0xffff))
}

func (h *history) record(rows int) {
	old := h.counts.Load()
	if counts := old<<16 | uint32(min(rows, maxExpected)); counts != old { // a store would slow other cores down
		h.counts.Store(counts)
	}
}

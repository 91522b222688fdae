package linqrt

import (
	"context"
	"fmt"
	"iter"
)

// InMemory returns the result of f, the named query function, or zero if run fails it.
// run is the method Read or Write of a linq.Memory.
func InMemory[S, T any](
	ctx context.Context, run func(context.Context, string, func(S) error) error, query string, f func(S) (T, error),
) (T, error) {
	var result T
	var own error
	err := run(ctx, query, func(schema S) error {
		result, own = f(schema)
		return own
	})
	if err != nil && own == nil {
		var zero T
		return zero, err
	}
	return result, err
}

// Replay streams the rows that fetch gives for the named query, until ctx is cancelled.
func Replay[T any](ctx context.Context, query string, fetch func() ([]T, error)) iter.Seq2[T, error] {
	return Stream(func(yield func(T) bool) error {
		rows, err := fetch()
		for _, row := range rows {
			if err := ctx.Err(); err != nil {
				return fmt.Errorf("linq: %s: %w", query, err)
			}
			if !yield(row) {
				break
			}
		}
		return err
	})
}

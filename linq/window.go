package linq

// Window returns result of each row and its frame. The frame is the rows that have the
// same partition key, in the order of q. The results keep that order too.
//
// For one frame of all the rows, let partition return a constant.
func Window[T, K, R any](q Query[T], partition func(T) K, result func(T, Frame[T]) R) Query[R] {
	return derive(q, func(yield func(R, place) bool) {
		var (
			numbers    numbering[K]
			partitions []*partitionRows[T]
			frames     []Frame[T]
		)
		for row, at := range q.run {
			i, isNew := numbers.add(partition(row))
			if isNew {
				partitions = append(partitions, new(partitionRows[T]))
			}
			frames = append(frames, partitions[i].add(row, at))
		}
		for _, f := range frames {
			if !yield(result(f.partition.rows[f.index], f), f.at) {
				return
			}
		}
	})
}

// A Frame is the rows of a [Window] that share a partition key, as one of them sees them.
type Frame[T any] struct {
	partition *partitionRows[T]
	index     int
	at        place
	rank      int
	denseRank int
}

// partitionRows is what the frames of one partition key share.
type partitionRows[T any] struct {
	rows   []T
	latest Frame[T]
	totals runningTotals
}

// add appends a row, and returns its frame.
func (p *partitionRows[T]) add(row T, at place) Frame[T] {
	f := Frame[T]{partition: p, index: len(p.rows), at: at, rank: p.latest.rank, denseRank: p.latest.denseRank}
	if f.index == 0 || at.rank != p.latest.at.rank {
		f.rank = f.index + 1
		f.denseRank++
	}
	p.rows = append(p.rows, row)
	p.latest = f
	return f
}

// Number returns the place of the row in its frame, from 1.
func (f Frame[T]) Number() int { return f.index + 1 }

// Rank is like [Frame.Number], but rows that tie on the last OrderBy and its ThenBys
// all get the number of the first of them: 1, 2, 2, 4. In SQL it needs an OrderBy.
func (f Frame[T]) Rank() int { return f.rank }

// DenseRank is like [Frame.Rank], but leaves no gap after a tie: 1, 2, 2, 3.
func (f Frame[T]) DenseRank() int { return f.denseRank }

// At returns the row that is offset places after this one, so -1 is the row before.
// It returns nil outside the frame. In SQL it needs an ordered query.
func (f Frame[T]) At(offset int) *T {
	if offset < -f.index || offset >= len(f.partition.rows)-f.index {
		return nil
	}
	return new(f.partition.rows[f.index+offset])
}

// All returns the whole frame.
func (f Frame[T]) All() Query[T] { return f.upTo(len(f.partition.rows), "All") }

// SoFar returns the frame up to and with this row. In SQL it needs an ordered query.
func (f Frame[T]) SoFar() Query[T] { return f.upTo(f.index+1, "SoFar") }

// Around returns this row, with as many as before rows before it and after rows after it.
// A negative number counts as 0. In SQL it needs an ordered query.
func (f Frame[T]) Around(before, after int) Query[T] {
	rows := f.partition.rows
	first := f.index - min(max(before, 0), f.index)
	last := f.index + min(max(after, 0), len(rows)-1-f.index)
	return unordered(rows[first : last+1])
}

// upTo returns the rows before the index end, as the named method gives them.
func (f Frame[T]) upTo(end int, method string) Query[T] {
	from := func(start int) Query[T] { return unordered(f.partition.rows[start:end]) }
	q := from(0)
	q.prefix = &prefix[T]{totals: &f.partition.totals, recipe: recipe{operator: method}, end: end, from: from}
	return q
}

package linq

// Number is the constraint of the values that [Sum] and [Average] take.
type Number interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 |
		~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 |
		~float32 | ~float64
}

// Sum returns the sum of f over the rows, or 0 if there are none.
func Sum[T any, N Number](q Query[T], f func(T) N) N {
	var sum N
	for row := range q.rows() {
		sum += f(row)
	}
	return sum
}

// SumOf is [Sum] for a type that adds by a method, such as a decimal.
// It starts from the zero D, which is the result if there are no rows.
func SumOf[T any, D interface{ Add(D) D }](q Query[T], f func(T) D) D {
	var sum D
	for row := range q.rows() {
		sum = sum.Add(f(row))
	}
	return sum
}

// Average returns the mean of f over the rows, summed as float64, or nil if there are none.
func Average[T any, N Number](q Query[T], f func(T) N) *float64 {
	var sum, count float64
	for row := range q.rows() {
		sum += float64(f(row))
		count++
	}
	if count == 0 {
		return nil
	}
	return new(sum / count)
}

// Min returns the least value of f, or nil if there are no rows.
// For a nullable column, apply [NonNil] first.
func Min[T, V any](q Query[T], f func(T) V) *V { return extreme(q, f, "Min", -1) }

// Max returns the greatest value of f, or nil if there are no rows.
// For a nullable column, apply [NonNil] first.
func Max[T, V any](q Query[T], f func(T) V) *V { return extreme(q, f, "Max", +1) }

// extreme returns the least value of f if sign is -1, and the greatest if it is +1.
func extreme[T, V any](q Query[T], f func(T) V, operator string, sign int) *V {
	var (
		keyOf   = sortKeys[V](operator)
		best    *V
		bestKey sortKey
	)
	for row := range q.rows() {
		value := f(row)
		if key := keyOf(value); best == nil || key.compare(&bestKey) == sign {
			best = new(value)
			bestKey = key
		}
	}
	return best
}

package linq

// Number is the constraint of the values that [Sum] and [Average] take.
type Number interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 |
		~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 |
		~float32 | ~float64
}

// Sum returns the sum of f over the rows, or 0 if there are none.
func Sum[T any, N Number](q Query[T], f func(T) N) N {
	return fold(q, stepOf("Sum", f), func(sum N, row T) N { return sum + f(row) })
}

// SumOf is [Sum] for a type that adds by a method, such as a decimal.
// It starts from the zero D, which is the result if there are no rows.
func SumOf[T any, D interface{ Add(D) D }](q Query[T], f func(T) D) D {
	return fold(q, stepOf("SumOf", f), func(sum D, row T) D { return sum.Add(f(row)) })
}

// Average returns the mean of f over the rows, summed as float64, or nil if there are none.
func Average[T any, N Number](q Query[T], f func(T) N) *float64 {
	type total struct{ sum, count float64 }
	all := fold(q, stepOf("Average", f), func(t total, row T) total {
		return total{sum: t.sum + float64(f(row)), count: t.count + 1}
	})
	if all.count == 0 {
		return nil
	}
	return new(all.sum / all.count)
}

// Min returns the least value of f, or nil if there are no rows.
// For a nullable column, apply [NonNil] first.
func Min[T, V any](q Query[T], f func(T) V) *V { return extreme(q, f, "Min", -1) }

// Max returns the greatest value of f, or nil if there are no rows.
// For a nullable column, apply [NonNil] first.
func Max[T, V any](q Query[T], f func(T) V) *V { return extreme(q, f, "Max", +1) }

// extreme returns the least value of f if sign is -1, and the greatest if it is +1.
func extreme[T, V any](q Query[T], f func(T) V, operator string, sign int) *V {
	type candidate struct {
		value V
		key   sortKey
	}
	keyOf := sortKeys[V](operator)
	best := fold(q, stepOf(operator, f), func(best *candidate, row T) *candidate {
		value := f(row)
		if key := keyOf(value); best == nil || key.compare(&best.key) == sign {
			return &candidate{value: value, key: key}
		}
		return best
	})
	if best == nil {
		return nil
	}
	return new(best.value)
}

package linqrt

// Try returns f(), or the zero T if f panics. It evaluates an argument that
// the Go would have reached only behind a guard.
func Try[T any](f func() T) (value T) {
	defer func() { _ = recover() }()
	return f()
}

// Once returns a function that calls f the first time, and returns the same
// value from then on. If f panics, nothing is kept. It is for one goroutine.
func Once[T any](f func() T) func() T {
	var (
		value T
		known bool
	)
	return func() T {
		if !known {
			value = f()
			known = true
		}
		return value
	}
}

// Deref returns *p, or the zero T if p is nil.
func Deref[T any](p *T) (value T) {
	if p != nil {
		value = *p
	}
	return value
}

// Value returns v. It keeps the compiler from folding, and perhaps rejecting, a constant.
func Value[T any](v T) T { return v }

// Ref returns a pointer to a copy of v.
func Ref[T any](v T) *T { return &v }

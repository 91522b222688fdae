package linq

// Atomic is the in-memory counterpart of a transaction. It calls f, and if f
// returns an error or panics, it restores every table of schema, which is a
// schema struct or a pointer to one. The tables of embedded structs count too.
//
// Calls may nest. They are not isolated from other goroutines, which see the
// writes of f at once, and whose own writes are undone with them.
// The generated NewMemory has no such limit.
func Atomic[S any](schema S, f func() error) error {
	var restores []func()
	for _, t := range tablesOf(schema) {
		restores = append(restores, t.checkpoint())
	}
	defer func() {
		for _, restore := range restores {
			restore()
		}
	}()
	err := f()
	if err == nil {
		restores = nil
	}
	return err
}

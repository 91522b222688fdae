package sqlir

const (
	// maxSize is the most nodes in one expression. A shared node counts each time it is used.
	maxSize = 50_000

	// maxQueries is the most queries that one copy may make. The binder shares a
	// subquery between its uses, so a small tree can stand for a huge statement.
	maxQueries = 20_000
)

// TooLarge is the panic value of any stage whose work is past a limit.
type TooLarge struct{}

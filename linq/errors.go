package linq

// These errors are for [errors.Is], on every driver. The driver's own error stays in the chain, for [errors.As].
var (
	// ErrDuplicate says that a write would have given two rows the same key, or the same
	// value in a unique index. In memory the write panics with such an error.
	ErrDuplicate error = condition("duplicate key")

	// ErrForeignKey says that a write would have left a row that refers to none.
	ErrForeignKey error = condition("foreign key violation")

	// ErrCommitUnknown says that the connection was lost, or the context ended, while
	// writes were being committed. Either all of them took effect, or none did.
	ErrCommitUnknown error = condition("the outcome of the commit is unknown")
)

type condition string

func (c condition) Error() string { return "linq: " + string(c) }

// LinqCondition lets package linqrt know these errors without importing this one.
func (c condition) LinqCondition() string { return string(c) }

// A duplicateError is [ErrDuplicate] with the table and the key.
type duplicateError string

func (e duplicateError) Error() string { return string(e) }
func (duplicateError) Unwrap() error   { return ErrDuplicate }

// Package rows declares a row type away from its schema struct.
package rows

type Supplier struct {
	ID    int64
	Phone string
}

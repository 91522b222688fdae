package dialect

// A Pitfall is valid SQL that some engine refuses or gets wrong. Several combine with |.
type Pitfall uint16

// The pitfalls. Each names an engine that has it.
const (
	// OuterColumnInHaving is a HAVING that uses a column of an enclosing query. MariaDB cannot find the column.
	OuterColumnInHaving Pitfall = 1 << iota

	// DistinctOverGroups is DISTINCT and GROUP BY in one SELECT. MariaDB takes rows
	// that differ only in an expression on an aggregate for duplicates.
	DistinctOverGroups

	// OuterColumnInNestedAggregate is an aggregate of an outer column, in a subquery
	// that stands inside another aggregate. MariaDB gives it to the wrong query.
	OuterColumnInNestedAggregate

	// LimitUnderTest is a LIMIT directly under EXISTS or IN. MariaDB refuses or replaces it.
	LimitUnderTest

	// OuterColumnUnderIn is a subquery under IN that uses a column of an enclosing query. MariaDB loses track of the column.
	OuterColumnUnderIn

	// QuotedNameAlone is a quoted column without its table. If
	// there is no such column, SQLite takes the name for a string.
	QuotedNameAlone

	// NullInAggregateOrder is a key that may be NULL, in the ORDER BY of an aggregate. MariaDB takes NULL for some value.
	NullInAggregateOrder

	// ReadingAssignedColumn is an assignment of UPDATE that reads a column which an
	// earlier one has set. MySQL gives it the new value. In ON DUPLICATE KEY UPDATE,
	// MariaDB also writes that over the proposed value of a TEXT or a BLOB.
	ReadingAssignedColumn

	// ReadingWrittenTable is a subquery on the table that is being written, in the
	// filter of UPDATE or DELETE. MySQL 8 refuses it. It also refuses a derived table
	// on it which it can merge into the statement.
	ReadingWrittenTable

	// ReusingSeveralSelects is a prepared statement with more than one SELECT that runs a
	// second time. What is left of the first run's rewrites can make MariaDB lose columns, or crash.
	ReusingSeveralSelects

	// ProposedInSubquery is a column of the row that an INSERT proposed, inside a subquery. MySQL takes it for NULL.
	ProposedInSubquery

	// LockBesideGrouping is a lock in a SELECT that has DISTINCT, an aggregate or a
	// window, or that is part of a set operation. PostgreSQL refuses it.
	LockBesideGrouping

	// ParameterAsBound is a placeholder before PRECEDING or FOLLOWING. MariaDB takes only digits there.
	ParameterAsBound

	// WindowUnderJunction is a window function under AND or OR. Under two of them, MariaDB may take it for NULL.
	WindowUnderJunction

	// IntersectOrExcept is either of those set operations. MySQL has them from 8.0.31 on.
	IntersectOrExcept
)

// sharedPitfalls are avoided for every engine, whether it has them or not. The
// way around each costs little, and one shape of SQL is easier to test than three.
const sharedPitfalls = OuterColumnInHaving | DistinctOverGroups | OuterColumnInNestedAggregate |
	LimitUnderTest | OuterColumnUnderIn | QuotedNameAlone

// Avoids reports whether the SQL for this engine must stay clear of a pitfall.
func (d *Dialect) Avoids(p Pitfall) bool { return (d.pitfalls|sharedPitfalls)&p != 0 }

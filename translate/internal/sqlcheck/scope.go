package sqlcheck

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// resolve returns the visible source that has an alias, and the index of its scope, which is -1 if there is none.
func (c *checker) resolve(alias *sqlir.Alias) (sqlir.Source, int) {
	for depth, s := range slices.Backward(c.scopes) {
		for _, source := range s.query.From[:s.visible] {
			if source.Alias == alias {
				return source, depth
			}
		}
	}
	return sqlir.Source{}, -1
}

func (c *checker) namedQuery(name *sqlir.QueryName) sqlir.Query {
	for _, named := range c.named {
		if named.Name == name {
			return named.Query
		}
	}
	return nil
}

func (c *checker) ref(ref *sqlir.Ref) {
	name := ref.Column.Name
	c.agree("a reference to "+name, ref.Column.Type, ref.Type())
	source, depth := c.resolve(ref.Alias)
	if depth < 0 {
		isSameColumn := func(other *sqlir.Ref) bool { return other.Alias == ref.Alias && other.Column == ref.Column }
		if !slices.ContainsFunc(c.outer, isSameColumn) {
			c.errorf("the alias of %s is not visible", name)
		}
		return
	}
	if !c.hasColumn(source, ref.Column) {
		c.errorf("the source has no column %s", name)
	}
	owner := c.scopes[depth]
	isKey := func(key sqlir.Expr) bool {
		other, ok := key.(*sqlir.Ref)
		return ok && other.Alias == ref.Alias && other.Column == ref.Column
	}
	if owner.clause.seesGroups && !slices.ContainsFunc(owner.query.GroupBy, isKey) {
		c.errorf("%s is neither a key nor in an aggregate", name)
	}
	if c.allowed != nil {
		c.reach(name, depth)
	}
}

func (c *checker) hasColumn(source sqlir.Source, column *sqlir.Column) bool {
	switch rows := source.Rows.(type) {
	case *sqlir.Derived:
		return sqlir.ColumnIndex(rows.Query, column) >= 0
	case *sqlir.NamedRows:
		query := c.namedQuery(rows.Name)
		if query == nil {
			return c.isPart
		}
		for i := range query.Width() {
			if query.Column(i).Name == column.Name {
				return true
			}
		}
		return false
	}
	return slices.Contains(source.ListedColumns(), column)
}

// reach checks that the engine lets a reference out of each derived table between it and the scope at depth.
func (c *checker) reach(name string, depth int) {
	if sibling := c.scopes[depth].derived; sibling != nil && (!sibling.Lateral || !c.allowed.Lateral) {
		c.errorf("a derived table that is not LATERAL uses %s of a source before it", name)
	}
	for _, between := range c.scopes[depth+1:] {
		if between.derived != nil && !c.allowed.Correlated {
			c.errorf("a derived table uses %s of an enclosing query", name)
		}
	}
}

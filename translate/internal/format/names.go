package format

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/linqvet/linqvet/internal/base/sqltoken"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// aliases gives symbols their spelling. No two in a statement get the same, so none hides another.
type aliases struct {
	dialect  *dialect.Dialect
	numbered bool // they are t0, t1, …, the innermost first

	names   map[*sqlir.Alias]string
	queries map[*sqlir.QueryName]string
	uses    map[string]int // how many things have each name, in lower case

	// lone is the source of a statement that has no other. It needs no alias, and most of its columns no table.
	lone *sqlir.Alias
}

func newAliases(d *dialect.Dialect) *aliases {
	return &aliases{dialect: d, names: map[*sqlir.Alias]string{}, queries: map[*sqlir.QueryName]string{}, uses: map[string]int{}}
}

// survey looks at a whole statement before any of it is printed. It takes the names of the tables, and those that templates may declare.
func (a *aliases) survey(stmt sqlir.Statement) {
	var sources []sqlir.Source
	hasNestedTemplate := false
	sqlir.EachSelect(asOneQuery(stmt), sqlir.AtRoot, func(s *sqlir.Select, _ sqlir.Place) {
		sources = append(sources, s.From...)
		for e := range sqlir.Exprs(s) {
			sqlir.Inspect(e, func(e sqlir.Expr) bool {
				if form := sqlir.FormOf(e); form != nil && form.Selects > 0 {
					hasNestedTemplate = true
					a.takeWords(form)
				}
				return e.Has(sqlir.HasSubquery)
			})
		}
	})
	for _, source := range sources {
		if table, ok := source.Rows.(*sqlir.Table); ok {
			a.uses[strings.ToLower(table.Name.Name)]++
		}
	}
	if len(sources) != 1 || hasNestedTemplate {
		return
	}
	if table, ok := sources[0].Rows.(*sqlir.Table); ok {
		a.lone = sources[0].Alias
		a.names[a.lone] = a.dialect.Identifier(table.Name.Name)
	}
}

func (a *aliases) takeWords(form *sqlir.Form) {
	for token := range sqltoken.All(strings.Join(form.Texts, " ")) {
		a.uses[strings.ToLower(token.Value())]++
	}
}

// asOneQuery returns a query that has all the sources and expressions of stmt, in no meaningful way.
func asOneQuery(stmt sqlir.Statement) sqlir.Query {
	all := new(sqlir.Select)
	addSources := func(sources ...*sqlir.Source) {
		for _, source := range sources {
			if source != nil {
				all.From = append(all.From, *source)
			}
		}
	}
	addValues := func(set []sqlir.Assignment, more []sqlir.Expr) {
		all.Where = slices.Clone(more)
		for _, assignment := range set {
			all.Where = append(all.Where, assignment.Value)
		}
	}
	switch stmt := stmt.(type) {
	case *sqlir.Read:
		return stmt.Query
	case *sqlir.Insert:
		addSources(&stmt.Target)
		if stmt.Rows != nil {
			addSources(new(sqlir.DerivedFrom(stmt.Rows)))
		}
		if stmt.Conflict != nil {
			addValues(stmt.Conflict.Set, stmt.Conflict.Where)
		}
	case *sqlir.Update:
		addSources(&stmt.Target, stmt.Join, stmt.From)
		addValues(stmt.Set, stmt.Where)
		all.Paging = stmt.Paging
	case *sqlir.Delete:
		addSources(&stmt.Target, stmt.Join, stmt.Using)
		if stmt.KeysIn != nil {
			addSources(&stmt.KeysIn.Rows)
		}
		addValues(nil, stmt.Where)
		all.Paging = stmt.Paging
	}
	return all
}

// take returns wanted, with a number after it if that is not free.
func (a *aliases) take(wanted string) string {
	name := wanted
	for n := 2; a.uses[name] > 0 || a.dialect.Identifier(name) != name; n++ {
		name = wanted + strconv.Itoa(n)
	}
	a.uses[name]++
	return name
}

// of returns the spelling of an alias. Only in a part of a statement, as tests print, can that be new.
func (a *aliases) of(alias *sqlir.Alias) string {
	if _, ok := a.names[alias]; !ok {
		a.names[alias] = "t" + strconv.Itoa(len(a.names))
	}
	return a.names[alias]
}

// query returns the spelling of the name of a query.
func (a *aliases) query(name *sqlir.QueryName) string {
	if a.queries[name] == "" {
		a.queries[name] = a.take(name.Suggested)
	}
	return a.queries[name]
}

// nameSources spells the aliases of the sources of q.
func (a *aliases) nameSources(q sqlir.Query) {
	switch q := q.(type) {
	case *sqlir.SetOp:
		for _, part := range q.Parts {
			a.nameSources(part)
		}
	case *sqlir.Select:
		for _, source := range q.From {
			a.nameSource(source)
		}
	}
}

func (a *aliases) nameSource(source sqlir.Source) {
	if _, done := a.names[source.Alias]; done {
		return
	}
	if a.numbered {
		a.nameSources(source.Query())
		a.of(source.Alias)
		return
	}
	wanted := cmp.Or(source.Alias.Name, fallbackName(source))
	if table, ok := source.Rows.(*sqlir.Table); ok && table.Name.Name == wanted && a.uses[wanted] == 1 {
		a.names[source.Alias] = wanted
	} else {
		a.names[source.Alias] = a.take(wanted)
	}
}

// fallbackName returns a name for rows that no lambda has named.
func fallbackName(source sqlir.Source) string {
	switch rows := source.Rows.(type) {
	case *sqlir.Table:
		if initial := strings.ToLower(rows.Name.Name[:min(1, len(rows.Name.Name))]); "a" <= initial && initial <= "z" {
			return initial
		}
	case *sqlir.NamedRows:
		return rows.Name.Suggested[:1]
	case *sqlir.Reached:
		return sqlir.RecursionName[:1]
	case *sqlir.FunctionRows:
		if !rows.IsSelect {
			return "item"
		}
	case *sqlir.Derived:
		if inner := source.Select(); inner != nil && len(inner.From) == 1 && inner.From[0].Alias.Name != "" {
			return inner.From[0].Alias.Name
		}
	}
	return "t"
}

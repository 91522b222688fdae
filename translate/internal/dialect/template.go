package dialect

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// A template says how an engine spells one key. The package's documentation explains the choices.
type template struct {
	stance    stance
	sql       string
	strict    bool
	index     sqlir.IndexUse
	afterOver string
	byKind    map[sqlir.Kind]template // the special cases
}

type stance uint8

const (
	notGiven stance = iota
	spelt
	needsNothing
	cannot
)

var (
	unchanged = template{stance: needsNothing, sql: "{0}"}
	refused   = template{stance: cannot}

	// shared keeps the shared template. It is there to add special cases to.
	shared = template{}
)

func strict(sql string) template  { return template{stance: spelt, sql: sql, strict: true} }
func lenient(sql string) template { return template{stance: spelt, sql: sql} }

// forKind returns t with a special case for values of one kind.
func (t template) forKind(kind sqlir.Kind, special template) template {
	byKind := map[sqlir.Kind]template{}
	maps.Copy(byKind, t.byKind)
	byKind[kind] = special
	t.byKind = byKind
	return t
}

// forBytes returns t with a special case for strings that are held as bytes.
func (t template) forBytes(special template) template { return t.forKind(sqlir.KindBytes, special) }

// indexed declares that an index on the first hole can serve the condition.
func (t template) indexed(use sqlir.IndexUse) template {
	t.index = use
	return t
}

// then completes the template of an aggregate with text that follows the call, and so the OVER of a window.
func (t template) then(text string) template {
	t.sql += text
	t.afterOver = text
	return t
}

// over returns what a dialect that gives t has, where the shared template is base.
func (t template) over(base template) template {
	if t.stance != notGiven {
		return t
	}
	for kind, special := range t.byKind {
		base = base.forKind(kind, special)
	}
	return base
}

// templates are those that one dialect gives.
type templates struct {
	ops         map[Op]template
	conversions map[Conversion]template
	aggregates  map[Aggregate]template
	functions   map[Func]template
	macros      map[macro]string
	wrappers    map[string]template // for {0:name} in the dialect's own templates
}

// forms has a spelling for every key, for one dialect.
type forms struct {
	ops         [opCount]*spelling
	conversions [conversionCount]*spelling
	aggregates  [aggregateCount]*spelling
	functions   map[Func]*spelling
	wrappers    map[string]*spelling
}

// A spelling is a template that is ready for use.
type spelling struct {
	name   string
	stance stance
	form   *sqlir.Form // if it is spelt
	cuts   bool        // see Function.Cuts
	byKind map[sqlir.Kind]*spelling
}

// forKind returns the special case for a kind, or s if there is none.
func (s *spelling) forKind(kind sqlir.Kind) *spelling { return cmp.Or(s.byKind[kind], s) }

// The wrappers that depend on what is known of the value, and so are code.
const (
	bytesWrapper = "bytes"
	wideWrapper  = "wide"
	utf8Wrapper  = "utf8"
)

// A compiler turns the templates of one dialect into forms.
type compiler struct {
	given    *templates
	wrappers []string // those that any hole names
	errs     []error
}

// compile returns the forms of a dialect, or all that is wrong with its templates.
func compile(given *templates) (*forms, error) {
	c := &compiler{given: given}
	out := &forms{functions: map[Func]*spelling{}, wrappers: map[string]*spelling{}}
	for op, def := range ops {
		out.ops[op] = c.spell(def.name, given.ops[Op(op)].over(def.shared))
		out.wrappers[def.name] = out.ops[op]
	}
	for conversion, def := range conversions {
		out.conversions[conversion] = c.spell(def.name, given.conversions[Conversion(conversion)].over(def.shared))
	}
	for aggregate, def := range aggregates {
		out.aggregates[aggregate] = c.spell(def.name, given.aggregates[Aggregate(aggregate)].over(def.shared))
	}
	for _, row := range functions {
		if row.hasTemplate() {
			function := c.spell(string(row.Name), given.functions[row.Name].over(row.sql))
			function.cuts = row.Cuts
			out.functions[row.Name] = function
			out.wrappers[string(row.Name)] = function
		}
	}
	for name := range given.functions {
		if out.functions[name] == nil {
			c.errorf("%s has a template, but the table of functions has no row that takes one", name)
		}
	}
	for name, t := range given.wrappers {
		out.wrappers[name] = c.spell(name, t)
	}
	for _, name := range c.wrappers {
		if out.wrappers[name] == nil && !slices.Contains([]string{bytesWrapper, wideWrapper, utf8Wrapper}, name) {
			c.errorf("there is no wrapper %s", name)
		}
	}
	return out, errors.Join(c.errs...)
}

func (c *compiler) errorf(format string, args ...any) {
	c.errs = append(c.errs, fmt.Errorf(format, args...))
}

func (c *compiler) spell(name string, t template) *spelling {
	out := &spelling{name: name, stance: t.stance}
	switch t.stance {
	case notGiven:
		c.errorf("%s has no template; give it SQL, or say that it is unchanged or refused", name)
	case spelt:
		out.form = c.parse(name, t)
	}
	for kind, special := range t.byKind {
		if out.byKind == nil {
			out.byKind = map[sqlir.Kind]*spelling{}
		}
		out.byKind[kind] = c.spell(name, special)
	}
	return out
}

func (c *compiler) parse(name string, t template) *sqlir.Form {
	t.sql = c.expand(t.sql)
	form, err := t.parse(name)
	if err != nil {
		c.errorf("%s: %w", name, err)
		return nil
	}
	for _, hole := range form.Holes {
		if hole.Via != "" && !slices.Contains(c.wrappers, hole.Via) {
			c.wrappers = append(c.wrappers, hole.Via)
		}
	}
	return form
}

func (t template) parse(name string) (*sqlir.Form, error) {
	form, err := sqlir.ParseForm(t.sql)
	if err != nil {
		return nil, err
	}
	form.Name = name
	form.Strict = t.strict
	form.Index = t.index
	form.AfterOver = t.afterOver
	return form, nil
}

// ownForm returns a form that has no key, because only the code of one dialect
// uses it. Its template can have no macros and no wrappers.
func ownForm(name string, t template) *sqlir.Form {
	form, err := t.parse(name)
	if err != nil {
		panic(fmt.Sprintf("form %s: %v", name, err))
	}
	return form
}

// sharedForms holds the forms of storages by their text. Expressions are equal only if their forms are the same pointer.
var sharedForms sync.Map

type sharedFormKey struct {
	sql    string
	strict bool
	index  sqlir.IndexUse
}

// sharedForm is like ownForm, but parses each template once.
func sharedForm(t template) *sqlir.Form {
	key := sharedFormKey{sql: t.sql, strict: t.strict, index: t.index}
	form, ok := sharedForms.Load(key)
	if !ok {
		form, _ = sharedForms.LoadOrStore(key, ownForm("value", t))
	}
	return form.(*sqlir.Form)
}

var inclusion = regexp.MustCompile(`<<[\w./-]+>>`)

// expand replaces each <<name>> in sql.
func (c *compiler) expand(sql string) string {
	return inclusion.ReplaceAllStringFunc(sql, func(match string) string {
		text := c.textOf(strings.Trim(match, "<>"))
		if text == "" {
			c.errorf("%s is neither a macro nor a function that has SQL here", match)
		}
		return c.expand(text)
	})
}

// textOf returns the text of the macro or function that has the name, or "".
func (c *compiler) textOf(name string) string {
	for m, def := range macros {
		if def.name == name {
			return cmp.Or(c.given.macros[macro(m)], def.shared)
		}
	}
	if row := FunctionNamed(name); row != nil {
		return c.given.functions[row.Name].over(row.sql).sql
	}
	return ""
}

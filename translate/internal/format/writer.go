// Package format prints SQL for one dialect: indented, with few parentheses
// and quotes, and in fragments where a query is dynamic.
package format

import (
	"slices"
	"strconv"
	"strings"

	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// MaxSize is the most bytes of SQL in one statement.
const MaxSize = 1 << 20

// lineWidth is where a list of columns breaks.
const lineWidth = 72

// maxIndent keeps the size of deeply nested SQL in proportion to its depth.
const maxIndent = 20

// A Result is a formatted statement.
type Result struct {
	Text    plan.Text
	Notes   sqlir.Notes
	Filters []plan.Filter
	Terms   []plan.Term
}

type writer struct {
	Result
	d         *dialect.Dialect
	fragments []plan.Fragment
	pending   []byte
	size      int
	column    int
	depth     int
	aliases   map[*sqlir.Source]string
	named     int
	taken     string // a table's name that stands in place of an alias
	hint      string // for the first SELECT
	quoting   bool   // it is printing a term, and records none
}

func newWriter(d *dialect.Dialect) *writer {
	return &writer{d: d, aliases: map[*sqlir.Source]string{}, pending: make([]byte, 0, 256)}
}

func (w *writer) result() Result {
	w.flush()
	w.Text = plan.Text{Fragments: w.fragments, Numbered: w.d.Numbered}
	return w.Result
}

func (w *writer) write(texts ...string) {
	for _, text := range texts {
		w.pending, w.column = append(w.pending, text...), w.column+len(text)
		if w.size += len(text); w.size > MaxSize {
			panic(sqlir.TooLarge{})
		}
	}
}

// newline returns a line break that is indented by extra steps.
func (w *writer) newline(extra int) string {
	w.column = 0
	return "\n" + strings.Repeat("  ", min(w.depth+extra, maxIndent))
}

func (w *writer) line(texts ...string) {
	w.write(w.newline(0))
	w.write(texts...)
}

func (w *writer) flush() {
	if len(w.pending) > 0 {
		w.fragments, w.pending = append(w.fragments, plan.Literal(w.pending)), w.pending[:0]
	}
}

func (w *writer) add(f plan.Fragment) {
	w.flush()
	w.fragments = append(w.fragments, f)
}

// capture returns the fragments that print writes.
func (w *writer) capture(print func()) []plan.Fragment {
	w.flush()
	outer := w.fragments
	w.fragments = nil
	print()
	w.flush()
	inner := w.fragments
	w.fragments = outer
	return inner
}

// when has print write a part that is there only under guard.
func (w *writer) when(guard tree.Guard, print func()) {
	if guard.Cond == nil {
		print()
		return
	}
	w.add(&plan.When{Cases: []plan.Case{{Guard: guard, Body: w.capture(print)}}})
}

func (w *writer) each(loop *tree.Loop, print func()) {
	if loop == nil {
		print()
		return
	}
	w.add(&plan.Each{Loop: loop, Body: w.capture(print)})
}

// list has print write items, each after a call of separate. If the first item
// may be absent, the run decides which gets the first separator.
func (w *writer) list(first, next string, firstIsStatic bool, print func(separate func())) {
	if firstIsStatic {
		print(func() { w.write(first); first = next })
		return
	}
	body := w.capture(func() { print(func() { w.add(&plan.Separator{First: first, Next: next}) }) })
	w.add(&plan.List{Body: body})
}

// name gives aliases to the sources of s, the innermost first.
func (w *writer) name(s *sqlir.Select) {
	for _, part := range s.Parts {
		w.name(part)
	}
	for _, source := range s.From {
		if _, done := w.aliases[source]; done {
			continue
		}
		if source.Select != nil {
			w.name(source.Select)
		}
		w.aliases[source] = w.alias()
	}
}

func (w *writer) alias() string {
	alias := "t" + strconv.Itoa(w.named)
	if w.named++; strings.EqualFold(alias, w.taken) {
		return w.alias()
	}
	return alias
}

func (w *writer) identifiers(names []string) []string {
	names = slices.Clone(names)
	for i, name := range names {
		names[i] = w.d.Identifier(name)
	}
	return names
}

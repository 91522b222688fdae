package format

import (
	"strings"

	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// MaxSize is the most bytes of SQL in one statement.
const MaxSize = 1 << 20

// maxIndent keeps the size of deeply nested SQL in proportion to its depth.
const maxIndent = 20

// lineBreak is a line end with the deepest indentation, of which newline takes a prefix.
var lineBreak = "\n" + strings.Repeat("  ", maxIndent)

// A Result is a formatted statement.
type Result struct {
	Text  plan.Text
	Notes sqlir.Notes // of all that is printed
	Terms []plan.Term

	// Cases gives the part of Text that each optional part of the statement became.
	Cases map[sqlir.Branch]*plan.Case
}

type writer struct {
	dialect *dialect.Dialect
	aliases *aliases
	result  Result

	fragments []plan.Fragment // of the innermost part that is being written
	pending   []byte          // text that is yet to become a fragment
	size      int
	column    int // roughly how long the current line is
	depth     int // of indentation

	selects   int  // how many SELECT keywords are written
	repeating bool // it is writing a part that a loop repeats
	singleUse bool // each run that has this part has a plan.SingleUse

	windows []namedWindow  // of the SELECT that is being written
	outputs []sqlir.Output // its columns, while a clause is written that may take a bare name for one of those
	reached string         // the name of the recursion that is being written

	hint      string       // goes after the next SELECT, INSERT, UPDATE or DELETE
	returning bool         // it is printing RETURNING, where a column needs no table
	proposed  *sqlir.Alias // of the row that an INSERT could not add
	quoting   bool         // it is printing a term, and so records none
}

func newWriter(d *dialect.Dialect) *writer {
	return &writer{dialect: d, aliases: newAliases(d), pending: make([]byte, 0, 256)}
}

func (w *writer) finish() Result {
	w.flush()
	w.result.Text = plan.Text{Fragments: w.fragments, Numbered: w.dialect.Syntax.Numbered}
	return w.result
}

func (w *writer) write(texts ...string) {
	for _, text := range texts {
		w.pending = append(w.pending, text...)
		w.column += len(text)
		w.size += len(text)
		if w.size > MaxSize {
			panic(sqlir.TooLarge{})
		}
	}
}

// newline returns a line break that is indented by extra steps, and counts the line as ended.
func (w *writer) newline(extra int) string {
	w.column = 0
	return lineBreak[:1+2*min(w.depth+extra, maxIndent)]
}

// line writes texts on a new line.
func (w *writer) line(texts ...string) {
	w.write(w.newline(0))
	w.write(texts...)
}

// keyword writes the word that starts a statement or a query.
func (w *writer) keyword(word string) {
	w.write(word, " ", w.hint)
	w.hint = ""
}

func (w *writer) identifier(name string) { w.write(w.dialect.Identifier(name)) }

func (w *writer) flush() {
	if len(w.pending) > 0 {
		w.fragments = append(w.fragments, plan.Literal(w.pending))
		w.pending = w.pending[:0]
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
	outerIsSingleUse := w.singleUse
	w.fragments = nil
	print()
	w.flush()
	inner := w.fragments
	w.fragments = outer
	w.singleUse = outerIsSingleUse
	return inner
}

// when has print write a part that is there only under the guard of a branch. The zero guard always holds.
func (w *writer) when(branch sqlir.Branch, print func()) {
	if branch.Guard.Cond == nil {
		print()
		return
	}
	w.choose([]tree.Guard{branch.Guard}, []sqlir.Expr{branch.Body}, func(sqlir.Expr) { print() })
}

// choose has print write each of variants, of which a run has the first whose guard holds.
func (w *writer) choose(guards []tree.Guard, variants []sqlir.Expr, print func(sqlir.Expr)) {
	if w.result.Cases == nil {
		w.result.Cases = map[sqlir.Branch]*plan.Case{}
	}
	cases := make([]plan.Case, len(variants))
	for i, variant := range variants {
		cases[i] = plan.Case{Guard: guards[i], Body: w.capture(func() { print(variant) })}
		w.result.Cases[sqlir.Branch{Guard: guards[i], Body: variant}] = &cases[i]
	}
	w.add(&plan.When{Cases: cases})
}

// each has print write a part that comes once for each round of a loop, or just once if that is nil.
func (w *writer) each(loop *tree.Loop, print func()) {
	if loop == nil {
		print()
		return
	}
	wasRepeating := w.repeating
	w.repeating = true
	w.add(&plan.Each{Loop: loop, Body: w.capture(print)})
	w.repeating = wasRepeating
}

// countSelects is told of each n SELECT keywords that are written. It marks the
// part that has the second, for an engine that cannot reuse such a statement.
func (w *writer) countSelects(n int) {
	w.selects += n
	mayBeSecond := n > 0 && (w.selects > 1 || w.repeating)
	if mayBeSecond && !w.singleUse && w.dialect.Avoids(dialect.ReusingSeveralSelects) {
		w.singleUse = true
		w.fragments = append(w.fragments, plan.SingleUse{}) // ahead of the pending text, which so stays one literal
	}
}

package plan

import (
	"go/token"
	"slices"
	"strconv"
	"strings"

	"github.com/linqvet/linqvet/translate/tree"
)

// Text is SQL in fragments, some of which a dynamic query leaves out or repeats.
type Text struct {
	Fragments []Fragment
	Numbered  bool // placeholders are $1, $2, … and not ?
}

// A Fragment is a Literal, *Arg, *Distance, *When, *Each, *List, *Separator or SingleUse.
type Fragment interface{ fragment() }

type (
	// Literal is SQL as it stands.
	Literal string
	// Arg is a placeholder.
	Arg struct {
		Value  tree.Expr // evaluates to what the driver is sent
		Source string    // the Go expression that feeds it, for people
		Sample any       // a value of the right type, for asking an engine about the statement
	}
	// Distance is a number of rows that the run writes in digits, where the engine takes no placeholder.
	Distance struct {
		Value  tree.Expr // an int
		Source string    // that Go expression, for people
	}
	// When is the first of its cases whose guard holds, if any.
	When struct{ Cases []Case }
	// Each is Body once for each round of a loop.
	Each struct {
		Loop *tree.Loop
		Body []Fragment
	}
	// List is a clause whose items may all be absent.
	List struct{ Body []Fragment }
	// Separator is First before the first item of the enclosing List, and Next before the others.
	Separator struct{ First, Next string }
	// SingleUse has no text. It says that the engine must not run the statement a
	// second time from one preparation, on the runs that have this fragment.
	SingleUse struct{}
)

// A Case is one branch of a [When]. The last may have no Guard.Cond, and then is the default.
type Case struct {
	Guard tree.Guard
	Body  []Fragment
}

func (Literal) fragment()    {}
func (*Arg) fragment()       {}
func (*Distance) fragment()  {}
func (*When) fragment()      {}
func (*Each) fragment()      {}
func (*List) fragment()      {}
func (*Separator) fragment() {}
func (SingleUse) fragment()  {}

// Rendered is SQL in one piece, with an argument for each placeholder.
type Rendered struct {
	SQL          string
	Args         []*Arg
	Placeholders []string // for people: $1, or ?1 for the first ?

	cases []*Case
}

// has reports whether r has an optional part of its text. It always has the nil one.
func (r Rendered) has(c *Case) bool { return c == nil || slices.Contains(r.cases, c) }

// Static reports whether t is the same on every run.
func (t Text) Static() bool {
	return !slices.ContainsFunc(t.Fragments, func(f Fragment) bool {
		switch f.(type) {
		case Literal, *Arg, SingleUse:
			return false
		}
		return true
	})
}

// Preview returns all of t, with a comment on each part that is optional.
// For a static text it is exactly what runs.
func (t Text) Preview() Rendered { return t.render(nil) }

// Samples returns statements that can really run and that, between them, hold
// every fragment of t. Their number grows with the fragments, not with their
// combinations. The first has no optional part.
func (t Text) Samples() []Rendered {
	samples := []Rendered{t.render(map[*When]int{})}
	var visit func([]Fragment, map[*When]int)
	visit = func(fragments []Fragment, chosen map[*When]int) {
		for _, f := range fragments {
			switch f := f.(type) {
			case *List:
				visit(f.Body, chosen)
			case *Each:
				visit(f.Body, chosen)
			case *When:
				for i, c := range f.Cases {
					chosen[f] = i
					r := t.render(chosen)
					if !slices.ContainsFunc(samples, func(s Rendered) bool { return s.SQL == r.SQL }) {
						samples = append(samples, r)
					}
					visit(c.Body, chosen)
				}
				delete(chosen, f)
			}
		}
	}
	visit(t.Fragments, map[*When]int{})
	return samples
}

func (t Text) render(chosen map[*When]int) Rendered {
	r := renderer{numbered: t.Numbered, chosen: chosen}
	r.fragments(t.Fragments, new(bool))
	r.flush()
	r.out.SQL = r.sql.String()
	return r.out
}

type renderer struct {
	numbered bool
	chosen   map[*When]int // nil in a preview
	sql      strings.Builder
	out      Rendered
	remarks  []string // go at the end of the current line
}

func (r *renderer) fragments(fragments []Fragment, started *bool) {
	for _, f := range fragments {
		switch f := f.(type) {
		case Literal:
			r.write(string(f))
		case *Arg:
			r.arg(f)
		case *Distance:
			r.write("/* the value of " + comment(f.Source) + " */ 1")
		case *List:
			r.fragments(f.Body, new(bool))
		case *Separator:
			if *started {
				r.write(f.Next)
			} else {
				r.write(f.First)
			}
			*started = true
		case *Each:
			r.marked(f.Loop.Text, f.Body, started)
		case *When:
			r.when(f, started)
		}
	}
}

func (r *renderer) arg(a *Arg) {
	r.out.Args = append(r.out.Args, a)
	n := strconv.Itoa(len(r.out.Args))
	if r.numbered {
		r.out.Placeholders = append(r.out.Placeholders, "$"+n)
		r.write("$" + n)
	} else {
		r.out.Placeholders = append(r.out.Placeholders, "?"+n)
		r.write("?")
	}
}

func (r *renderer) when(w *When, started *bool) {
	if r.chosen != nil {
		if c := r.chosenCase(w); c != nil {
			r.out.cases = append(r.out.cases, c)
			r.fragments(c.Body, started)
		}
		return
	}
	for i := range w.Cases {
		r.out.cases = append(r.out.cases, &w.Cases[i])
	}
	if len(w.Cases) == 1 {
		only := w.Cases[0]
		r.marked("if "+only.Guard.Text, only.Body, started)
		return
	}
	for i, c := range w.Cases {
		switch {
		case i == 0:
			r.write("/* if " + comment(c.Guard.Text) + " */ ")
		case c.Guard.Text == "":
			r.write(" /* else */ ")
		default:
			r.write(" /* else if " + comment(c.Guard.Text) + " */ ")
		}
		r.fragments(c.Body, started)
	}
	r.write(" /* end */")
}

// chosenCase returns the case of w that a sample has: the one asked for, or else one whose
// guard follows from those asked for, as a LIMIT comes with its OFFSET, or else the default, or else nil.
func (r *renderer) chosenCase(w *When) *Case {
	if i, ok := r.chosen[w]; ok {
		return &w.Cases[i]
	}
	for i := range w.Cases {
		for other, j := range r.chosen {
			if follows(w.Cases[i].Guard, other.Cases[j].Guard) {
				return &w.Cases[i]
			}
		}
	}
	if last := &w.Cases[len(w.Cases)-1]; last.Guard.Cond == nil {
		return last
	}
	return nil
}

// follows reports whether guard holds on every run on which known does.
func follows(guard, known tree.Guard) bool {
	if guard.Cond == nil || known.Cond == nil {
		return false
	}
	if guard.Cond == known.Cond || guard.Text != "" && guard.Text == known.Text {
		return true
	}
	either, ok := guard.Cond.(*tree.Binary)
	return ok && either.Op == token.LOR && (follows(tree.Guard{Cond: either.X}, known) || follows(tree.Guard{Cond: either.Y}, known))
}

// marked writes body and, in a preview, says at the end of its line when it applies.
func (r *renderer) marked(remark string, body []Fragment, started *bool) {
	r.fragments(body, started)
	if r.chosen == nil && remark != "if " {
		r.remarks = slices.Insert(r.remarks, 0, comment(remark))
	}
}

func (r *renderer) write(s string) {
	if before, after, ok := strings.Cut(s, "\n"); ok && len(r.remarks) > 0 {
		r.sql.WriteString(before)
		r.flush()
		s = "\n" + after
	}
	r.sql.WriteString(s)
}

func (r *renderer) flush() {
	if len(r.remarks) > 0 {
		r.sql.WriteString("  -- " + strings.Join(slices.Compact(r.remarks), ", "))
		r.remarks = nil
	}
}

// comment makes text safe inside either kind of SQL comment.
func comment(text string) string {
	return strings.NewReplacer("*/", "* /", "/*", "/ *").Replace(strings.Join(strings.Fields(text), " "))
}

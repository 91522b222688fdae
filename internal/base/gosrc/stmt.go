package gosrc

import (
	"fmt"
	"go/token"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/translate/tree"
)

// Block returns statements, each ending in a newline. It leaves out what only
// sets a variable that nothing reads.
func (p *Printer) Block(list []tree.Stmt) string {
	var b strings.Builder
	for _, s := range list {
		if text := p.stmt(s); text != "" {
			b.WriteString(text + "\n")
		}
		if IsPanic(s) { // what follows a helper that never returns would not pass vet
			break
		}
	}
	return b.String()
}

// Apart is Block for the body of a function literal, which no branch leaves.
func (p *Printer) Apart(list []tree.Stmt) string {
	defer func(outer []*tree.Label) { p.targets = outer }(p.targets)
	p.targets = nil
	return p.Block(list)
}

// IsPanic reports whether s panics.
func IsPanic(s tree.Stmt) bool {
	do, ok := s.(*tree.Do)
	if !ok || do.Keyword != token.ILLEGAL {
		return false
	}
	b, ok := do.X.(*tree.Builtin)
	return ok && b.Name == "panic"
}

func (p *Printer) stmt(s tree.Stmt) string {
	if p.Stmt != nil {
		if text, ok := p.Stmt(s); ok {
			return text
		}
	}
	switch s := s.(type) {
	case *tree.Declare:
		return p.declaration(s)
	case *tree.Assign:
		return p.assignment(s)
	case *tree.Do:
		if s.Keyword != token.ILLEGAL {
			return s.Keyword.String() + " " + p.Print(s.X)
		}
		return p.discard(s.X)
	case *tree.If:
		return p.conditional(s)
	case *tree.For:
		return p.labelled(s.Label, func() string { return "for " + p.forHeader(s) + p.braces(p.Block(s.Body)) })
	case *tree.Range:
		return p.labelled(s.Label, func() string { return "for " + p.rangeHeader(s) + p.braces(p.Block(s.Body)) })
	case *tree.Block:
		return p.labelled(s.Label, func() string { return "switch " + p.braces("default:\n"+p.Block(s.Body)) })
	case *tree.SelectStmt:
		return p.labelled(nil, func() string { return p.selectStmt(s) })
	case *tree.Branch:
		return p.branch(s)
	case *tree.Return:
		return strings.TrimSpace("return " + join(s.Values, p.asOwnType))
	case *tree.Unsupported:
		return "// " + s.What
	case *tree.Run:
		return "run(" + p.Print(s.Query) + ")"
	}
	panic(fmt.Sprintf("gosrc: unexpected %T", s))
}

func (p *Printer) selectStmt(s *tree.SelectStmt) string {
	text := "select {\n"
	for _, c := range s.Cases {
		if len(c.Comm) == 0 {
			text += "default:\n"
		} else {
			text += "case " + strings.TrimSpace(p.Block(c.Comm)) + ":\n"
		}
		text += p.Block(c.Body)
	}
	return text + "}"
}

// asOwnType returns e for a place that has the type of e.
func (p *Printer) asOwnType(e tree.Expr) string { return p.As(e, e.Info().Type) }

// branch names its label only if it leaves more than the innermost loop or block.
func (p *Printer) branch(s *tree.Branch) string {
	if n := len(p.targets); n > 0 && p.targets[n-1] == s.Label {
		return s.Keyword.String()
	}
	if p.usedLabels == nil {
		p.usedLabels = map[*tree.Label]bool{}
	}
	p.usedLabels[s.Label] = true
	return s.Keyword.String() + " " + p.label(s.Label)
}

func (p *Printer) label(l *tree.Label) string {
	if p.forPeople() {
		return l.Name
	}
	return p.Names.Label(l)
}

// labelled returns the loop or block that print gives, with its label if a branch names that.
func (p *Printer) labelled(l *tree.Label, print func() string) string {
	delete(p.usedLabels, l)
	p.targets = append(p.targets, l)
	text := print()
	p.targets = p.targets[:len(p.targets)-1]
	if p.usedLabels[l] {
		return p.label(l) + ":\n" + text
	}
	return text
}

// discard returns a statement that evaluates e, or "" if that has no effect.
func (p *Printer) discard(e tree.Expr) string {
	_, isCall := e.(*tree.Call)
	t := e.Info().Type
	hasNoValue := t.Kind == tree.KindTuple && t.Fields == nil
	switch {
	case !hasEffect(e):
		return ""
	case isCall || hasNoValue || isReceive(e):
		return p.Print(e)
	case t.Kind == tree.KindTuple:
		return "_, _ = " + p.Print(e)
	}
	return "_ = " + p.Print(e)
}

func isReceive(e tree.Expr) bool {
	u, ok := e.(*tree.Unary)
	return ok && u.Op == token.ARROW
}

// hasEffect reports whether evaluating e can do more than give a value.
func hasEffect(e tree.Expr) bool {
	found := false
	tree.Inspect(e, func(e tree.Expr) bool {
		switch e := e.(type) {
		case *tree.Lambda:
			return false
		case *tree.Call, *tree.Assert:
			found = true
		case *tree.Builtin:
			found = found || e.Name != "len"
		case *tree.Unary:
			found = found || e.Op == token.ARROW
		}
		return !found
	})
	return found
}

func (p *Printer) declaration(s *tree.Declare) string {
	switch {
	case !slices.ContainsFunc(s.Vars, p.live):
		return p.discardAll(len(s.Vars), s.Values)
	case s.Values == nil:
		return "var " + p.declare(s.Vars[0]) + " " + p.Type(s.Vars[0].Type)
	}
	values := join(s.Values, p.Print) // first, so that what they declare gets its names first
	return join(s.Vars, p.nameOrBlank) + " := " + values
}

// discardAll returns an assignment of values to blanks, or "" if they have no effect.
func (p *Printer) discardAll(targets int, values []tree.Expr) string {
	if !slices.ContainsFunc(values, hasEffect) {
		return ""
	}
	if len(values) == 1 && isReceive(values[0]) {
		return p.Print(values[0])
	}
	return strings.Repeat("_, ", targets-1) + "_ = " + join(values, p.Print)
}

func (p *Printer) nameOrBlank(v *tree.Var) string {
	if !p.live(v) {
		return "_"
	}
	return p.declare(v)
}

func (p *Printer) assignment(s *tree.Assign) string {
	targets := make([]string, len(s.Targets))
	for i, target := range s.Targets {
		targets[i] = p.target(target)
	}
	if !slices.ContainsFunc(targets, func(t string) bool { return t != "_" }) {
		return p.discardAll(len(targets), s.Values)
	}
	values := make([]string, len(s.Values))
	for i, value := range s.Values {
		if targets[i] == "_" {
			values[i] = p.Print(value)
		} else {
			values[i] = p.As(value, s.Targets[i].Info().Type)
		}
	}
	switch {
	case s.Op == token.ASSIGN:
		return strings.Join(targets, ", ") + " = " + strings.Join(values, ", ")
	case s.Op == token.ADD && values[0] == "1":
		return targets[0] + "++"
	case s.Op == token.SUB && values[0] == "1":
		return targets[0] + "--"
	}
	return targets[0] + " " + s.Op.String() + "= " + values[0]
}

// target returns the left side of an assignment. To assign a variable does not make it live.
func (p *Printer) target(e tree.Expr) string {
	switch e := e.(type) {
	case nil:
		return "_"
	case *tree.Ref:
		return p.nameOrBlank(e.Var)
	}
	return p.Print(e)
}

func (p *Printer) conditional(s *tree.If) string {
	if p.forCompiler() {
		if text, ok := p.Switch(p.armsOf(s)); ok {
			return text
		}
	}
	then := p.Block(s.Then)
	otherwise := p.Block(s.Else)
	switch {
	case then == "" && otherwise == "":
		return p.discardAll(1, []tree.Expr{s.Cond})
	case then == "":
		return "if " + p.Header(tree.Not(s.Cond)) + " " + p.braces(otherwise)
	}
	text := "if " + p.Header(s.Cond) + " " + p.braces(then)
	if otherwise == "" {
		return text
	}
	// An If whose branches are both empty is not printed as one.
	_, isIf := s.Else[0].(*tree.If)
	if isIf && len(s.Else) == 1 && strings.HasPrefix(otherwise, "if ") {
		return text + " else " + strings.TrimSuffix(otherwise, "\n")
	}
	return text + " else " + p.braces(otherwise)
}

func (p *Printer) forHeader(s *tree.For) string {
	defer func(outer bool) { p.inHeader = outer }(p.inHeader)
	p.inHeader = true
	init := strings.TrimSpace(p.Block(s.Init))
	cond := ""
	if s.Cond != nil {
		cond = p.Header(s.Cond)
	}
	post := strings.TrimSpace(p.Block(s.Post))
	if init != "" || post != "" {
		return init + "; " + cond + "; " + post + " "
	}
	return cond + " "
}

func (p *Printer) rangeHeader(s *tree.Range) string {
	x := "range " + p.Header(s.X) + " "
	switch {
	case p.live(s.Value):
		return p.nameOrBlank(s.Key) + ", " + p.declare(s.Value) + " := " + x
	case p.live(s.Key):
		return p.declare(s.Key) + " := " + x
	}
	return x
}

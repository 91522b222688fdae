package structure

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"slices"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/test/cases"
)

// The ways to put more than one step on a line.
const (
	statementInHeader = "a statement in a header; put it on the line before"
	tupleAssignment   = "a tuple assignment; assign one value a line"
	sharedLine        = "two statements on a line"
)

func TestOneStepALine(t *testing.T) {
	for _, file := range repositoryFiles(t) {
		if ast.IsGenerated(file.syntax) {
			continue
		}
		for _, fault := range stepFaults(file) {
			t.Errorf("%s:%d: %s", file.path, fault.line, fault.message)
		}
	}
}

func TestStepRules(t *testing.T) {
	cases.Run(t, "testdata/steps.txtar", func(t *testing.T, body string) string {
		var out strings.Builder
		for _, fault := range stepFaults(parse(t, "snippet.go", "package p; func _() {"+body+"\n}")) {
			fmt.Fprintf(&out, "%d: %s\n", fault.line, fault.message)
		}
		return cmp.Or(out.String(), "ok")
	})
}

type stepFault struct {
	line    int
	message string
}

// stepFaults returns the lines of file that take more than one step, in order.
func stepFaults(file sourceFile) []stepFault {
	c := stepChecker{sourceFile: file}
	ast.PreorderStack(file.syntax, nil, func(n ast.Node, ancestors []ast.Node) bool {
		switch n := n.(type) {
		case *ast.IfStmt:
			c.checkHeader(n.Init, n.Cond)
		case *ast.SwitchStmt:
			c.checkHeader(n.Init, n.Tag, n.Body)
		case *ast.TypeSwitchStmt:
			c.checkHeader(n.Init, n.Assign, n.Body)
		case *ast.BlockStmt:
			c.checkSequence(n.List)
		case *ast.CaseClause:
			c.checkSequence(n.Body)
		case *ast.CommClause:
			c.checkSequence(n.Body)
		case *ast.AssignStmt:
			c.checkAssignment(n, ancestors[len(ancestors)-1])
		}
		return true
	})
	slices.SortStableFunc(c.faults, func(a, b stepFault) int { return a.line - b.line })
	return c.faults
}

type stepChecker struct {
	sourceFile
	faults []stepFault
}

// checkHeader allows the statement in the header of an if or a switch only if it
// declares a variable, or assigns err, that one of the deciding parts mentions.
func (c *stepChecker) checkHeader(header ast.Stmt, deciding ...ast.Node) {
	if header == nil {
		return
	}
	for _, name := range namesIntroducedBy(header) {
		if slices.ContainsFunc(deciding, func(part ast.Node) bool { return mentions(part, name) }) {
			return
		}
	}
	c.report(header, statementInHeader)
}

func (c *stepChecker) checkSequence(statements []ast.Stmt) {
	for i := 1; i < len(statements); i++ {
		if c.line(statements[i].Pos()) == c.line(statements[i-1].End()) {
			c.report(statements[i], sharedLine)
		}
	}
}

// checkAssignment allows several values only in a swap and in the header of a
// for loop, where they cannot be written one after the other.
func (c *stepChecker) checkAssignment(a *ast.AssignStmt, parent ast.Node) {
	_, inLoopHeader := parent.(*ast.ForStmt)
	if len(a.Rhs) > 1 && !inLoopHeader && !c.isSwap(a) {
		c.report(a, tupleAssignment)
	}
}

func (c *stepChecker) isSwap(a *ast.AssignStmt) bool {
	if len(a.Lhs) != 2 || len(a.Rhs) != 2 {
		return false
	}
	return c.source(a.Lhs[0]) == c.source(a.Rhs[1]) && c.source(a.Lhs[1]) == c.source(a.Rhs[0])
}

func (c *stepChecker) report(n ast.Node, message string) {
	c.faults = append(c.faults, stepFault{line: c.line(n.Pos()), message: message})
}

func (c *stepChecker) line(pos token.Pos) int { return c.fset.Position(pos).Line }

func (c *stepChecker) source(n ast.Node) string {
	return c.text[c.fset.Position(n.Pos()).Offset:c.fset.Position(n.End()).Offset]
}

// namesIntroducedBy returns the variables that s declares, and err if s assigns it.
func namesIntroducedBy(s ast.Stmt) []string {
	assignment, ok := s.(*ast.AssignStmt)
	if !ok {
		return nil
	}
	var names []string
	for _, target := range assignment.Lhs {
		id, ok := target.(*ast.Ident)
		if ok && (assignment.Tok == token.DEFINE || id.Name == "err") {
			names = append(names, id.Name)
		}
	}
	return names
}

func mentions(n ast.Node, name string) bool {
	if n == nil { // a switch need not have a tag
		return false
	}
	for inner := range ast.Preorder(n) {
		if id, ok := inner.(*ast.Ident); ok && id.Name == name {
			return true
		}
	}
	return false
}

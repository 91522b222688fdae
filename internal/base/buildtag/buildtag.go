// Package buildtag says which builds include a Go file.
package buildtag

import (
	"go/ast"
	"go/build"
	"go/build/constraint"
	"go/token"
	"io"
	"path/filepath"
	"strings"
)

// Of returns the constraint of a file, as a //go:build line has it, or "" if every build
// includes the file. It covers both that line and a name such as queries_linux.go.
func Of(fset *token.FileSet, file *ast.File) string {
	all := written(file)
	if source := fset.File(file.FileStart); source != nil {
		for _, tag := range impliedBy(filepath.Base(source.Name())) {
			all = and(all, &constraint.TagExpr{Tag: tag})
		}
	}
	if all == nil {
		return ""
	}
	return all.String()
}

func and(x, y constraint.Expr) constraint.Expr {
	if x == nil {
		return y
	}
	return &constraint.AndExpr{X: x, Y: y}
}

// written returns the expression of the file's //go:build line, or nil.
func written(file *ast.File) constraint.Expr {
	for _, group := range file.Comments {
		if group.Pos() > file.Package {
			break
		}
		for _, comment := range group.List {
			if constraint.IsGoBuild(comment.Text) {
				expr, _ := constraint.Parse(comment.Text) // the go command reports a bad one
				return expr
			}
		}
	}
	return nil
}

// impliedBy returns the system and the architecture that end a file's name.
// Only package go/build knows those words, so it is asked which of them the file needs.
func impliedBy(name string) []string {
	stem, _, _ := strings.Cut(name, ".")
	words := strings.Split(strings.TrimSuffix(stem, "_test"), "_")[1:]
	if len(words) == 0 {
		return nil
	}
	for count := range min(2, len(words)) + 1 {
		tags := words[len(words)-count:]
		context := build.Context{BuildTags: tags, OpenFile: func(string) (io.ReadCloser, error) {
			return io.NopCloser(strings.NewReader("package p")), nil
		}}
		if matches, _ := context.MatchFile("", name); matches {
			return tags
		}
	}
	return nil
}

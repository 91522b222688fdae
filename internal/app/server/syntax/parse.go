// Package syntax parses half-typed Go, and cuts syntax trees down to what a
// request needs.
package syntax

import (
	"go/ast"
	"go/parser"
	"go/token"
	"sync"
	"sync/atomic"

	"github.com/linqvet/linqvet/internal/base/plan"
)

// A File is a parsed file. It belongs to no file set: positions are unique in
// the process, so each type check gathers a set of its own, and the positions
// of an old version of a file are collected with its tree.
type File struct {
	AST    *ast.File
	Tokens *token.File
	Damage []Span // what was left out because it does not parse

	indexed  sync.Once
	mentions map[*ast.FuncDecl]names
}

// A Span is a range of byte offsets.
type Span struct{ Start, End int }

var nextBase atomic.Int64

// Parse parses a file with its comments. It never fails: code that does not
// parse is left out, and everything else keeps its offset.
func Parse(path string, src []byte) *File { return parse(path, src, parser.ParseComments) }

// ParseBare is Parse without comments.
func ParseBare(path string, src []byte) *File { return parse(path, src, 0) }

func parse(path string, src []byte, mode parser.Mode) *File {
	f, err := parseAsIs(path, src, mode)
	if err != nil {
		repaired, damage := repair(src)
		f, _ = parseAsIs(path, repaired, mode)
		f.Damage = damage
	}
	return f
}

func parseAsIs(path string, src []byte, mode parser.Mode) (*File, error) {
	span := int64(len(src) + 2)
	fset := token.NewFileSet()
	fset.AddFile("", int(nextBase.Add(span)-span)+1, 0) // moves the set's base there
	base := token.Pos(fset.Base())
	tree, err := parser.ParseFile(fset, path, src, mode|parser.SkipObjectResolution)
	return &File{AST: tree, Tokens: fset.File(base)}, err
}

// Generated reports whether f is the file that linqgen writes.
func (f *File) Generated() bool {
	return plan.IsGeneratedFile(f.Tokens.Name()) && ast.IsGenerated(f.AST)
}

// Line returns the line of pos as the editor numbers it, whatever //line directives say.
func (f *File) Line(pos token.Pos) int { return f.Tokens.PositionFor(pos, false).Line }

// DeclAt returns the declaration around pos, or nil.
func (f *File) DeclAt(pos token.Pos) ast.Decl {
	for _, d := range f.AST.Decls {
		if d.Pos() <= pos && pos < d.End() {
			return d
		}
	}
	return nil
}

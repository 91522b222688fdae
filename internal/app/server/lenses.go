package server

import (
	"context"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/linqvet/linqvet/internal/app/server/rpc"
)

// codeLenses needs only syntax, since editors ask after every edit.
func (s *server) codeLenses(p *protocol.CodeLensParams) (rpc.Work, error) {
	return s.answerFor(p.TextDocument.URI, func(_ context.Context, r request) (any, error) {
		file := r.pkg.File(r.path)
		lenses := []protocol.CodeLens{}
		for _, decl := range file.AST.Decls {
			fn, ok := decl.(*ast.FuncDecl)
			if !ok || !isQueryFunction(fn) {
				continue
			}
			where := r.text.Range(file.Tokens.Offset(fn.Name.Pos()), file.Tokens.Offset(fn.Name.End()))
			lenses = append(lenses, protocol.CodeLens{Range: where, Command: showSQLCommand(r.uri, qualifiedName(fn))})
			if generates(r.pkg) {
				lenses = append(lenses, protocol.CodeLens{Range: where, Command: generateCommand(r.uri)})
			}
		}
		return lenses, nil
	}), nil
}

func isQueryFunction(fn *ast.FuncDecl) bool {
	return fn.Doc != nil && slices.ContainsFunc(fn.Doc.List, func(c *ast.Comment) bool {
		return strings.Fields(c.Text)[0] == "//linq:query"
	})
}

// qualifiedName names a function in a way that survives edits around it.
func qualifiedName(fn *ast.FuncDecl) string {
	if fn.Recv == nil || len(fn.Recv.List) == 0 {
		return fn.Name.Name
	}
	return strings.TrimPrefix(types.ExprString(fn.Recv.List[0].Type), "*") + "." + fn.Name.Name
}

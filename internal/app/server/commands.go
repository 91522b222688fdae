package server

import (
	"context"
	"errors"
	"fmt"
	"go/ast"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/linqvet/linqvet/internal/app/generate"
	"github.com/linqvet/linqvet/internal/app/server/hover"
	"github.com/linqvet/linqvet/internal/app/server/rpc"
	"github.com/linqvet/linqvet/internal/app/server/workspace"
	"github.com/linqvet/linqvet/internal/base/catalogfile"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate"
)

const (
	commandGenerate = name + ".generate"
	commandShowSQL  = name + ".showSQL"
)

// An argument is the one argument of a command.
type argument struct {
	URI      uri.URI `json:"uri"`
	Function string  `json:"function,omitempty"`
}

func generateCommand(u uri.URI) protocol.Command {
	return protocol.Command{
		Title:     "Regenerate " + plan.GeneratedFile,
		Command:   commandGenerate,
		Arguments: []protocol.LSPAny{encode(argument{URI: u})},
	}
}

func showSQLCommand(u uri.URI, function string) protocol.Command {
	return protocol.Command{
		Title:     "Show SQL",
		Command:   commandShowSQL,
		Arguments: []protocol.LSPAny{encode(argument{URI: u, Function: function})},
	}
}

// executeCommand computes like any request, and acts only on a current result.
func (s *server) executeCommand(p *protocol.ExecuteCommandParams) (rpc.Work, error) {
	if p.Command != commandGenerate && p.Command != commandShowSQL {
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "there is no command %q", p.Command)
	}
	if len(p.Arguments) != 1 {
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "%s takes one argument, an object with a uri", p.Command)
	}
	arg, err := rpc.Decode[argument](p.Arguments[0])
	if err != nil {
		return nil, err
	}
	prepare := s.answerFor(arg.URI, func(_ context.Context, r request) (any, error) {
		if p.Command == commandGenerate {
			return s.regenerate(r)
		}
		return s.showSQL(r, arg.Function)
	})
	if prepare == nil {
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "%q is not an open file", arg.URI)
	}
	return func(ctx context.Context) (any, error) {
		prepared, err := prepare(ctx)
		if err != nil {
			return nil, err
		}
		if act, ok := prepared.(rpc.Work); ok {
			return act(ctx)
		}
		return nil, fmt.Errorf("the package of %s has no queries", pathOf(arg.URI))
	}, nil
}

func (s *server) regenerate(r request) (rpc.Work, error) {
	if !generates(r.pkg) {
		return nil, errors.New("methods are generated only for files of the package's ordinary build")
	}
	files, err := s.generated(r.pkg)
	if err != nil {
		return nil, fmt.Errorf("cannot generate %s: %w", plan.GeneratedFile, err)
	}
	return func(context.Context) (any, error) {
		changed, err := generate.SaveAll(r.pkg.Dir, files)
		if err != nil {
			return nil, err
		}
		s.refresh()
		outcome := " is up to date."
		if changed {
			outcome = " was regenerated."
		}
		s.editor.show(protocol.MessageTypeInfo, plan.GeneratedFile+outcome)
		return nil, nil
	}, nil
}

// generated returns the generated files, or the first fault that stops them.
func (s *server) generated(pkg *workspace.Package) (map[string][]byte, error) {
	if err := syntaxError(pkg); err != nil {
		return nil, err
	}
	checked := pkg.Check()
	if err := catalogfile.NewFinder(checked.Input).Fault(); err != nil {
		return nil, err
	}
	p := translate.Compile(checked.Input, plan.Options{}, s.extensions...)
	folder, err := generate.ReadFolder(pkg.Dir, checked.Input)
	if err != nil {
		return nil, err
	}
	files, err := generate.Files(checked.Input, p, folder)
	if err == nil {
		return files, nil
	}
	for _, fn := range p.Functions {
		if !fn.IsQuery {
			continue
		}
		for _, f := range fn.Findings {
			if f.Blocks() {
				return nil, fmt.Errorf("%s: %s", checked.Fset.Position(f.Pos), f.Diagnostic().Message)
			}
		}
		for _, e := range checked.Errors {
			if fn.Decl.Pos() <= e.Pos && e.Pos < fn.Decl.End() {
				return nil, e
			}
		}
	}
	return nil, err
}

// showSQL also returns the text, for editors that would show it their own way.
func (s *server) showSQL(r request, function string) (rpc.Work, error) {
	decls := r.pkg.File(r.path).AST.Decls
	i := slices.IndexFunc(decls, func(d ast.Decl) bool {
		fn, ok := d.(*ast.FuncDecl)
		return ok && qualifiedName(fn) == function
	})
	if i < 0 {
		return nil, fmt.Errorf("%s has no function %q", filepath.Base(r.path), function)
	}
	_, fn := s.compile(r.pkg.CheckFor(decls[i]).Input, decls[i], plan.Options{})
	if fn == nil || len(fn.Queries)+len(fn.Findings) == 0 {
		return nil, fmt.Errorf("%s has no query that compiles", function)
	}
	script := validUTF8(hover.Script(fn))
	return func(context.Context) (any, error) {
		if s.editor.showDocument {
			path, err := s.previews.write(fn.Decl.(*ast.FuncDecl).Name.Name, script)
			if err != nil {
				return nil, err
			}
			var result protocol.ShowDocumentResult
			params := &protocol.ShowDocumentParams{URI: uri.File(path), TakeFocus: new(true)}
			if s.editor.call(protocol.MethodWindowShowDocument, params, &result) && result.Success {
				return script, nil
			}
		}
		s.editor.show(protocol.MessageTypeInfo, script)
		return script, nil
	}, nil
}

// A previewFolder holds the scripts that the editor was asked to open.
type previewFolder struct {
	mu  sync.Mutex
	dir string
}

// write makes a new file each time, since an editor may not reload an open one.
func (f *previewFolder) write(function, script string) (path string, err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.dir == "" {
		if f.dir, err = os.MkdirTemp("", name+"-"); err != nil {
			return "", err
		}
	}
	dir, err := os.MkdirTemp(f.dir, "")
	if err != nil {
		return "", err
	}
	path = filepath.Join(dir, function+".sql")
	return path, os.WriteFile(path, []byte(script), 0o600)
}

func (f *previewFolder) remove() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	return os.RemoveAll(f.dir)
}

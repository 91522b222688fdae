package server

import (
	"context"
	"maps"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
	"golang.org/x/tools/go/analysis"

	"github.com/linqvet/linqvet/internal/app/server/rpc"
	"github.com/linqvet/linqvet/internal/base/finding"
)

// codeActions offers the fixes of the findings that touch the range. It goes by
// the text as it is now, not by the diagnostics that the editor still shows.
func (s *server) codeActions(p *protocol.CodeActionParams) (rpc.Work, error) {
	if !wantsQuickFixes(p.Context.Only) {
		return nil, nil
	}
	return s.answerFor(p.TextDocument.URI, func(_ context.Context, r request) (any, error) {
		at := s.locator(r.pkg.Check().Fset)
		actions := []protocol.CodeAction{}
		for _, f := range s.findings(r.pkg, r.config, r.generation) {
			d, diagnostic := diagnosticOf(f, at)
			if d == nil || d.path != r.path || !shareALine(diagnostic.Range, p.Range) {
				continue
			}
			action := protocol.CodeAction{Kind: new(protocol.CodeActionKindQuickFix), Diagnostics: []protocol.Diagnostic{diagnostic}}
			if f.Code == finding.Stale {
				action.Command = generateCommand(r.uri)
				action.Title = action.Command.Title
				actions = append(actions, action)
				continue
			}
			for _, fix := range f.Fixes {
				action.Title = validUTF8(fix.Message)
				action.IsPreferred = new(len(f.Fixes) == 1)
				action.Edit = s.workspaceEdit(fix, at)
				if action.Edit != nil {
					actions = append(actions, action)
				}
			}
		}
		return actions, nil
	}), nil
}

// wantsQuickFixes reads the kinds that an editor asks for. The empty kind stands for all.
func wantsQuickFixes(only []protocol.CodeActionKind) bool {
	return len(only) == 0 || slices.Contains(only, protocol.CodeActionKindQuickFix) || slices.Contains(only, "")
}

func shareALine(a, b protocol.Range) bool {
	return a.Start.Line <= b.End.Line && b.Start.Line <= a.End.Line
}

// workspaceEdit returns nil if a part of the fix is in no file.
func (s *server) workspaceEdit(fix analysis.SuggestedFix, at locator) *protocol.WorkspaceEdit {
	changes := map[uri.URI][]protocol.TextEdit{}
	for _, edit := range fix.TextEdits {
		d, where := at.locate(edit.Pos, edit.End)
		if d == nil {
			return nil
		}
		changes[d.uri] = append(changes[d.uri], protocol.TextEdit{Range: where, NewText: d.text.Conform(edit.NewText)})
	}
	if !s.editor.versionedEdits {
		return &protocol.WorkspaceEdit{Changes: changes}
	}
	// With a version, the editor refuses an edit that typing has overtaken.
	result := new(protocol.WorkspaceEdit)
	for _, u := range slices.Sorted(maps.Keys(changes)) {
		change := new(protocol.TextDocumentEdit)
		change.TextDocument.URI = u
		if d := s.document(pathOf(u)); d != nil {
			change.TextDocument.Version = &d.version
		}
		for _, edit := range changes[u] {
			change.Edits = append(change.Edits, &edit)
		}
		result.DocumentChanges = append(result.DocumentChanges, change)
	}
	return result
}

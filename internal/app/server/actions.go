package server

import (
	"context"
	"maps"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
	"golang.org/x/tools/go/analysis"

	"github.com/linqvet/linqvet/internal/app/extract"
	"github.com/linqvet/linqvet/internal/app/server/rpc"
	"github.com/linqvet/linqvet/internal/base/finding"
)

const extractKind = protocol.CodeActionKindRefactorExtract

// codeActions goes by the text as it is now, not by the diagnostics that the editor still shows.
func (s *server) codeActions(p *protocol.CodeActionParams) (rpc.Work, error) {
	wantsFixes := wants(p.Context.Only, protocol.CodeActionKindQuickFix)
	wantsExtraction := wants(p.Context.Only, extractKind)
	if !wantsFixes && !wantsExtraction {
		return nil, nil
	}
	return s.answerFor(p.TextDocument.URI, func(_ context.Context, r request) (any, error) {
		actions := []protocol.CodeAction{}
		if wantsFixes {
			actions = append(actions, s.quickFixes(r, p.Range)...)
		}
		isExtraction := func(a protocol.CodeAction) bool { return a.Title == extract.Title }
		if wantsExtraction && !slices.ContainsFunc(actions, isExtraction) {
			for _, fix := range extraction(r, p.Range) {
				if edit := s.workspaceEdit(fix, s.locator(r.pkg.Check().Fset)); edit != nil {
					actions = append(actions, protocol.CodeAction{Title: fix.Message, Kind: new(extractKind), Edit: edit})
				}
			}
		}
		return actions, nil
	}), nil
}

// quickFixes returns the fixes of the findings that touch a range.
func (s *server) quickFixes(r request, where protocol.Range) (actions []protocol.CodeAction) {
	at := s.locator(r.pkg.Check().Fset)
	for _, f := range s.findings(r.pkg, r.config, r.generation) {
		d, diagnostic := diagnosticOf(f, at)
		if d == nil || d.path != r.path || !shareALine(diagnostic.Range, where) {
			continue
		}
		action := protocol.CodeAction{Kind: new(protocol.CodeActionKindQuickFix), Diagnostics: []protocol.Diagnostic{diagnostic}}
		switch f.Code {
		case finding.Stale:
			action.Command = generateCommand(r.uri)
			action.Title = action.Command.Title
			actions = append(actions, action)
		case finding.NoDatabase:
			f.Fixes = extraction(r, diagnostic.Range)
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
	return actions
}

// extraction returns the fix that makes a query function of the query at a range, if there is one.
func extraction(r request, where protocol.Range) []analysis.SuggestedFix {
	file := r.pkg.File(r.path)
	if len(file.Damage) > 0 { // what does not parse may use the variables that would move
		return nil
	}
	pos := file.Tokens.Pos(r.text.Offset(where.Start))
	end := file.Tokens.Pos(r.text.Offset(where.End))
	if fix, ok := extract.Fix(r.pkg.Check().Input, file.AST, r.text.Bytes, pos, max(pos, end)); ok {
		return []analysis.SuggestedFix{fix}
	}
	return nil
}

// wants reports whether an editor asks for actions of a kind. It may name a wider one, such as "refactor", or "" for all.
func wants(only []protocol.CodeActionKind, kind protocol.CodeActionKind) bool {
	includes := func(asked protocol.CodeActionKind) bool {
		return asked == "" || asked == kind || strings.HasPrefix(string(kind), string(asked)+".")
	}
	return len(only) == 0 || slices.ContainsFunc(only, includes)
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

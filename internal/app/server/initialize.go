package server

import (
	"context"
	"slices"

	"go.lsp.dev/protocol"

	"github.com/linqvet/linqvet/internal/app/server/rpc"
	"github.com/linqvet/linqvet/internal/base/version"
)

func (s *server) initialize(p *protocol.InitializeParams) (rpc.Work, error) {
	s.editor.abilities = abilitiesOf(p.Capabilities)
	s.phase = running
	s.configure(p.InitializationOptions)
	go s.diagnoseForever()
	go s.pollForever()
	go s.regenerateAfterSaves()
	result := &protocol.InitializeResult{
		ServerInfo: protocol.ServerInfo{Name: name, Version: protocol.NewOptional(version.String())},
		Capabilities: protocol.ServerCapabilities{
			PositionEncoding: s.editor.encoding,
			TextDocumentSync: &protocol.TextDocumentSyncOptions{
				OpenClose: new(true),
				Change:    new(protocol.TextDocumentSyncKindIncremental),
				Save:      &protocol.SaveOptions{IncludeText: new(false)},
			},
			HoverProvider:          protocol.Boolean(true),
			CodeActionProvider:     &protocol.CodeActionOptions{CodeActionKinds: []protocol.CodeActionKind{protocol.CodeActionKindQuickFix, extractKind}},
			CodeLensProvider:       &protocol.CodeLensOptions{ResolveProvider: new(false)},
			ExecuteCommandProvider: protocol.ExecuteCommandOptions{Commands: []string{commandGenerate, commandShowSQL}},
			// A file finds its own module, so one server does for any set of folders.
			Workspace: &protocol.WorkspaceOptions{WorkspaceFolders: &protocol.WorkspaceFoldersServerCapabilities{
				Supported: new(true), ChangeNotifications: protocol.Boolean(true),
			}},
		},
	}
	return func(context.Context) (any, error) { return result, nil }, nil
}

// abilities is what the editor said that it can do.
type abilities struct {
	encoding       protocol.PositionEncodingKind
	hoverFormat    protocol.MarkupKind
	progress       bool
	showDocument   bool
	watchFiles     bool
	pullSettings   bool
	versionedEdits bool
}

func abilitiesOf(c protocol.ClientCapabilities) abilities {
	on := func(b *bool) bool { return b != nil && *b }
	a := abilities{encoding: protocol.PositionEncodingKindUTF16, hoverFormat: protocol.MarkupKindMarkdown}
	if c.General != nil && slices.Contains(c.General.PositionEncodings, protocol.PositionEncodingKindUTF8) {
		a.encoding = protocol.PositionEncodingKindUTF8
	}
	if t := c.TextDocument; t != nil && t.Hover != nil {
		if formats := t.Hover.ContentFormat; len(formats) > 0 && !slices.Contains(formats, protocol.MarkupKindMarkdown) {
			a.hoverFormat = protocol.MarkupKindPlainText
		}
	}
	if w := c.Window; w != nil {
		a.progress = on(w.WorkDoneProgress)
		a.showDocument = w.ShowDocument != nil && w.ShowDocument.Support
	}
	if w := c.Workspace; w != nil {
		a.watchFiles = w.DidChangeWatchedFiles != nil && on(w.DidChangeWatchedFiles.DynamicRegistration)
		a.pullSettings = on(w.Configuration)
		a.versionedEdits = w.WorkspaceEdit != nil && on(w.WorkspaceEdit.DocumentChanges)
	}
	return a
}

// Package server is linqls, the language server.
//
// # Model
//
// One goroutine reads the editor's messages in order, and a change only records
// the new text. Requests and diagnostics compute on other goroutines, from
// packages that never change. Each notes the generation before it starts, and
// throws its result away if that has moved on by the end. So typing never waits
// for analysis, and no answer is about an old text.
//
// # Words
//
//   - A document is one version of a file that is open in the editor.
//   - The generation counts the changes to all files and settings; see [workspace.Generation].
//   - Work is the part of a request that runs beside later messages; see [rpc.Work].
//   - A report is the findings of one package. Diagnostics and quick fixes share it.
//   - A probe is an expression that is compiled as if it were a whole query,
//     so that a hover can show the SQL up to one operator.
//   - A config is the editor's settings, with the schema checker made from them.
//
// # Example
//
// The user types a letter in a lambda, and then points at the Where around it.
//
//  1. didChange stores a new document, which raises the generation.
//  2. The hover request takes that document, and asks the workspace for its
//     package. Only the edited file is parsed again.
//  3. The package is type-checked as far as the function under the cursor needs.
//     Package hover picks the call of Where as the probe, the compiler
//     translates it, and the plan becomes Markdown.
//  4. If the user has typed in this file meanwhile, the answer is the error
//     "content modified". If another file has changed, the work starts again.
//  5. Once typing pauses, diagnoseForever makes a report for each package with
//     an open file, and publishes the diagnostics that differ from the last ones.
//
// # Files
//
//	server.go       the session, and which method goes where
//	initialize.go   what the server and the editor can do
//	settings.go     the editor's settings
//	documents.go    open files, and answering for one version of them
//	editor.go       messages to the editor
//	hover.go        hovers, and the plans that they keep
//	report.go       the findings of a package
//	diagnostics.go  publishing findings
//	actions.go      quick fixes, and extracting a query function
//	save.go         generating when a file is saved
//	lenses.go       the links above a query function
//	commands.go     what those links run
//	ddl.go          watching schema files
//
// # Packages
//
//	rpc        the connection
//	text       positions and edits
//	syntax     half-typed code, and trees cut down to what a request needs
//	workspace  buffers and disk → type-checked packages
//	hover      a cursor and a plan → Markdown
//	lsptest    a small editor, for tests and benchmarks
package server

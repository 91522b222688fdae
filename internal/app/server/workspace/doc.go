// Package workspace turns the editor's buffers and the disk into type-checked
// packages, doing as little as it can.
//
// # Model
//
// Only packages with an open file are checked in full, and only if they can
// reach linq or have a directive. Their imports are loaded from source as
// outlines, which need no compiler. Each result lists the folders and imports
// that it came from, and is kept until one of those changes. The go command
// runs when a project is opened and when its go.mod changes, never on an edit.
//
// # Words
//
//   - A buffer is the editor's text of a file. [Files] lays the buffers over the disk.
//   - A project is a go.work or a go.mod, with the modules that it requires.
//   - A place is the folder of a package, and its module. It is editable unless
//     it lies in the standard library, the module cache or vendor. Only editable
//     places are watched for changes.
//   - A header is the start of a Go file: its constraints, package name and imports.
//   - A target is an operating system, an architecture and build tags.
//   - A graph is the packages of a project that were loaded for one target.
//   - An outline is what importers can see of a package, with no function
//     bodies. A node is a package of a graph, checked as an outline.
//   - A unit is a package with its imports resolved, ready for a full check.
//   - A fact is the compiler's summary of a helper or a schema, for other packages to use.
//
// # Example
//
// The editor opens store/queries.go, whose queries call a helper of package
// rules in the same module. [Workspace.Package] then goes through these steps:
//
//  1. It finds go.mod, and asks the go command where the required modules lie.
//  2. It reads the headers in store, and sees that they import linq.
//  3. It parses the files of store, and loads rules, linq and the rest as nodes.
//
// [Package.Check] type-checks store. Only when the compiler asks for the fact of
// the helper is rules checked with its function bodies.
//
// An edit to queries.go drops that one [Package]; the nodes of its imports stay.
// An edit in rules drops its node, and with it all that imports rules.
//
// # Files
//
//	workspace.go  the entry point, and dropping what a change has made stale
//	files.go      buffers, and noticing changes on disk
//	modules.go    projects, and the places of an import path
//	gocommand.go  what the go command is asked
//	header.go     headers and targets
//	graph.go      loading imports as nodes
//	package.go    open packages and their checks
//	facts.go      facts of imported packages
package workspace

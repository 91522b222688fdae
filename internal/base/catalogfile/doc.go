// Package catalogfile writes and reads linq_catalog.go, and finds the catalog of
// a schema struct in any package.
//
// # Model
//
// The file is one blank constant, so it declares no name and is one token to
// go/parser and go/types. The constant's text is a list of sections, one for
// each schema struct and dialect. Each line is a record: a keyword, some values,
// and then attributes, which are left out where they are empty or false.
//
//	linqvet catalog format 1
//
//	schema Shop postgres engine=PostgreSQL version=15.4
//
//	table bills in=billing
//		column id bigint generated=identity
//		column total "numeric(12,2)" null
//		column state billing.state labels=new,"on hold"
//		index bills_pkey id primary unique
//
//	end
//
// A value that is not a simple word is quoted as in Go, with \x60 for a
// backquote. There is no checksum, so that Git can merge changes to different
// tables. In its place the reader is strict: what it does not know is damage.
//
// # Files
//
//	records.go  the fields of each record, for both directions
//	write.go    sections → text → Go
//	read.go     text → sections
//	source.go   Go → text
//	cache.go    texts that were read already
//	finder.go   the catalog of a schema struct, and how it travels as a fact
package catalogfile

// Package ddl reads schema files and migrations as teams keep them, and gives
// the statements that build the schema.
package ddl

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
)

// MaxSize is the number of bytes that the files of one schema may have together.
const MaxSize = 128 << 20

// A File is the content of a schema file or a migration.
type File struct {
	Path string
	Data []byte
}

// A Statement is one SQL statement, without its semicolon.
type Statement struct {
	Line int // of its first token, from 1
	SQL  string
}

// An Error says why a file does not load.
type Error struct {
	Path  string
	Line  int // 0 if the fault is not on any line
	Cause string
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Path + ": " + e.Cause
	}
	return fmt.Sprintf("%s:%d: %s", e.Path, e.Line, e.Cause)
}

// Read reads files with readFile or, if that is nil, from the disk.
func Read(paths []string, readFile func(string) ([]byte, error)) ([]File, error) {
	files := make([]File, len(paths))
	room := int64(MaxSize)
	for i, path := range paths {
		data, err := readWithin(path, room, readFile)
		if err != nil {
			return nil, err
		}
		room -= int64(len(data))
		files[i] = File{path, data}
	}
	return files, nil
}

func readWithin(path string, room int64, readFile func(string) ([]byte, error)) ([]byte, error) {
	tooLarge := &Error{Path: path, Cause: fmt.Sprintf("the schema's files are larger than %d MiB; leave the data out", MaxSize>>20)}
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, fileError(path, err)
	case !info.Mode().IsRegular(): // a pipe or a device may never end
		return nil, &Error{Path: path, Cause: "not a regular file"}
	case info.Size() > room:
		return nil, tooLarge
	}
	if readFile == nil {
		readFile = func(path string) ([]byte, error) { return readAtMost(path, info.Size()) }
	}
	data, err := readFile(path)
	switch {
	case err != nil:
		return nil, fileError(path, err)
	case int64(len(data)) > room:
		return nil, tooLarge
	}
	return data, nil
}

func readAtMost(path string, size int64) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	return io.ReadAll(io.LimitReader(f, size))
}

func fileError(path string, err error) *Error {
	if pathErr, ok := errors.AsType[*os.PathError](err); ok {
		err = pathErr.Err
	}
	return &Error{Path: path, Cause: err.Error()}
}

// Digest sums up the text of some files, in order. Their names, encodings and line ends do not count.
func Digest(files []File) string {
	hash := sha256.New()
	for _, f := range files {
		text, fault := decode(f.Data)
		if fault != nil {
			text = string(f.Data)
		}
		text = strings.TrimRight(text, "\n")
		_, _ = fmt.Fprintf(hash, "%d\n%s", len(text), text)
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:8])
}

// Each calls do with each statement of f that is not in a down part, and
// stops at the first error.
func (f File) Each(do func(Statement) error) error {
	text, fault := decode(f.Data)
	if fault != nil {
		fault.Path = f.Path
		return fault
	}
	for part := range upParts(text) {
		for s, fault := range split(part) {
			if fault != nil {
				fault.Path = f.Path
				return fault
			}
			if err := do(s); err != nil {
				return err
			}
		}
	}
	return nil
}

// Package text converts between byte offsets and LSP positions, and applies edits.
package text

import (
	"bytes"
	"fmt"
	"slices"
	"unicode/utf16"
	"unicode/utf8"

	"go.lsp.dev/protocol"
)

// A Document is an immutable text whose columns count units of one encoding.
type Document struct {
	Bytes    []byte
	encoding protocol.PositionEncodingKind
	lines    []int // the offset of each line
}

// New indexes content. As in LSP, a line ends with \n, \r\n or \r.
func New(content []byte, encoding protocol.PositionEncodingKind) *Document {
	lines := make([]int, 1, bytes.Count(content, []byte("\n"))+1)
	for i, b := range content {
		if b == '\n' || b == '\r' && (i+1 == len(content) || content[i+1] != '\n') {
			lines = append(lines, i+1)
		}
	}
	return &Document{Bytes: content, encoding: encoding, lines: lines}
}

// Offset returns the byte offset of p. A position past the end of its line or
// of the text means that end, and one inside a character means its start.
func (d *Document) Offset(p protocol.Position) int {
	if uint64(p.Line) >= uint64(len(d.lines)) {
		return len(d.Bytes)
	}
	offset := d.lines[p.Line]
	for column := uint32(0); offset < len(d.Bytes); {
		r, size := utf8.DecodeRune(d.Bytes[offset:])
		column += d.width(r, size)
		if r == '\n' || r == '\r' || column > p.Character {
			break
		}
		offset += size
	}
	return offset
}

// Position returns the position of a byte offset, which it clamps to the text.
func (d *Document) Position(offset int) protocol.Position {
	offset = min(max(offset, 0), len(d.Bytes))
	line, exact := slices.BinarySearch(d.lines, offset)
	if !exact {
		line--
	}
	p := protocol.Position{Line: uint32(line)}
	for rest := bytes.TrimSuffix(d.Bytes[d.lines[line]:offset], []byte("\r")); len(rest) > 0; {
		r, size := utf8.DecodeRune(rest)
		p.Character += d.width(r, size)
		rest = rest[size:]
	}
	return p
}

// Range returns the range between two byte offsets.
func (d *Document) Range(start, end int) protocol.Range {
	return protocol.Range{Start: d.Position(start), End: d.Position(end)}
}

// Replace returns d with replacement in place of r.
func (d *Document) Replace(r protocol.Range, replacement string) (*Document, error) {
	start := d.Offset(r.Start)
	end := d.Offset(r.End)
	if start > end {
		return nil, fmt.Errorf("the range ends at %d:%d, before its start at %d:%d",
			r.End.Line, r.End.Character, r.Start.Line, r.Start.Character)
	}
	return New(slices.Concat(d.Bytes[:start], []byte(replacement), d.Bytes[end:]), d.encoding), nil
}

// Conform returns insertion with the line ends that d uses.
func (d *Document) Conform(insertion []byte) string {
	if len(d.lines) > 1 && bytes.HasSuffix(d.Bytes[:d.lines[1]], []byte("\r\n")) {
		insertion = bytes.ReplaceAll(insertion, []byte("\r\n"), []byte("\n"))
		insertion = bytes.ReplaceAll(insertion, []byte("\n"), []byte("\r\n"))
	}
	return string(insertion)
}

func (d *Document) width(r rune, size int) uint32 {
	if d.encoding == protocol.PositionEncodingKindUTF8 {
		return uint32(size)
	}
	return uint32(utf16.RuneLen(r))
}

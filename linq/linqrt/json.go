package linqrt

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/linqvet/linqvet/linq/internal/driver"
)

// A jsonParser reads JSON into cells, which may point into its source.
// encoding/json would replace the bytes of a string that are not UTF-8.
// After the first error it is at the end of the source.
type jsonParser struct {
	source []byte
	at     int
	err    error
}

const maxJSONDepth = 10_000

func (p *jsonParser) fail() {
	if p.err == nil {
		p.err = fmt.Errorf("bad JSON at byte %d of %d", p.at, len(p.source))
	}
	p.at = len(p.source)
}

func (p *jsonParser) skipAny(set string) {
	for p.at < len(p.source) && strings.IndexByte(set, p.source[p.at]) >= 0 {
		p.at++
	}
}

func (p *jsonParser) skipSpace() {
	if p.at < len(p.source) && p.source[p.at] <= ' ' {
		p.skipAny(" \t\r\n")
	}
}

func (p *jsonParser) accept(b byte) bool {
	p.skipSpace()
	if p.at < len(p.source) && p.source[p.at] == b {
		p.at++
		return true
	}
	return false
}

func (p *jsonParser) expect(b byte) {
	if !p.accept(b) {
		p.fail()
	}
}

func (p *jsonParser) acceptWord(word string) bool {
	if bytes.HasPrefix(p.source[p.at:], []byte(word)) {
		p.at += len(word)
		return true
	}
	return false
}

// more reports whether another element comes before the closing bracket.
func (p *jsonParser) more(first *bool, closing byte) bool {
	if p.accept(closing) {
		return false
	}
	if !*first {
		p.expect(',')
	}
	*first = false
	return p.err == nil
}

func (p *jsonParser) cell(depth int) driver.Cell {
	p.skipSpace()
	start := p.at
	p.skipAny("0123456789-")
	if p.at > start {
		p.skipAny("0123456789-+.eE")
		return driver.Cell{Form: driver.JSONNumber, Bytes: p.source[start:p.at]}
	}
	switch {
	case depth > maxJSONDepth:
		p.fail()
		return driver.Cell{}
	case p.accept('"'):
		return driver.Cell{Form: driver.Text, Bytes: p.text()}
	case p.accept('['):
		for first := true; p.more(&first, ']'); {
			p.cell(depth + 1)
		}
		return driver.Cell{Form: driver.JSONSource, Bytes: p.source[start:p.at]}
	case p.accept('{'):
		return p.object(start, depth)
	case p.acceptWord("null"):
		return driver.Cell{}
	case p.acceptWord("true"):
		return driver.Cell{Form: driver.Boolean, Int: 1}
	case p.acceptWord("false"):
		return driver.Cell{Form: driver.Boolean}
	}
	p.fail()
	return driver.Cell{}
}

// object reads {"hex":...} as bytes, and any other object as the content of a JSON column.
func (p *jsonParser) object(start, depth int) driver.Cell {
	var (
		members int
		key     []byte
		value   driver.Cell
	)
	for first := true; p.more(&first, '}'); members++ {
		p.expect('"')
		key = p.text()
		p.expect(':')
		value = p.cell(depth + 1)
	}
	if members != 1 || string(key) != "hex" || depth > 0 {
		return driver.Cell{Form: driver.JSONSource, Bytes: p.source[start:p.at]}
	}
	if value.Form == driver.Null {
		return driver.Cell{}
	}
	decoded, err := hex.AppendDecode(nil, value.Bytes)
	if err != nil || value.Form != driver.Text {
		p.fail()
	}
	return driver.Cell{Form: driver.Binary, Bytes: decoded}
}

// text reads a string whose opening quote is consumed.
func (p *jsonParser) text() []byte {
	var unescaped []byte
	for start := p.at; p.at < len(p.source); {
		b := p.source[p.at]
		p.at++
		switch {
		case b == '\\':
			unescaped = p.appendEscape(append(unescaped, p.source[start:p.at-1]...))
			start = p.at
		case b == '"' && unescaped == nil:
			return p.source[start : p.at-1]
		case b == '"':
			return append(unescaped, p.source[start:p.at-1]...)
		}
	}
	p.fail()
	return nil
}

// appendEscape reads an escape whose backslash is consumed.
func (p *jsonParser) appendEscape(text []byte) []byte {
	if p.acceptWord("u") {
		r := p.codeUnit()
		if utf16.IsSurrogate(r) {
			if !p.acceptWord(`\u`) {
				p.fail()
			}
			r = utf16.DecodeRune(r, p.codeUnit())
		}
		return utf8.AppendRune(text, r)
	}
	if p.at < len(p.source) {
		if i := strings.IndexByte(`"\/bfnrt`, p.source[p.at]); i >= 0 {
			p.at++
			return append(text, "\"\\/\b\f\n\r\t"[i])
		}
	}
	p.fail()
	return nil
}

func (p *jsonParser) codeUnit() rune {
	if end := p.at + 4; end <= len(p.source) {
		if unit, err := strconv.ParseUint(string(p.source[p.at:end]), 16, 16); err == nil {
			p.at = end
			return rune(unit)
		}
	}
	p.fail()
	return 0
}

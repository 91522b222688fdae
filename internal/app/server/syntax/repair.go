package syntax

import (
	"bytes"
	"errors"
	"go/parser"
	"go/scanner"
	"go/token"
	"regexp"
	"slices"
)

// hole replaces a statement that does not parse. It is a type error, so that
// the code around it is not mistaken for a finished query or helper.
const hole = "_=_"

const (
	maxJoined  = 16 // pieces that one raw string or comment may span
	maxDropped = 3  // lines left out of one declaration
	maxBack    = 40 // lines between a fault and where the parser notices it
)

var declarationStart = regexp.MustCompile(`(?m)^(?://.*\n)*(?:func|type|var|const|import)\b`)

// repair returns src with what does not parse blanked out. Left to itself, the
// parser lets one open brace or quote swallow the declarations after it, so
// each is mended alone.
func repair(src []byte) (repaired []byte, damage []Span) {
	repaired = bytes.Clone(src)
	cuts := []int{0}
	for _, match := range declarationStart.FindAllIndex(src, -1) {
		cuts = append(cuts, match[0])
	}
	cuts = append(cuts, len(src))
	for i := 0; i < len(cuts)-1; {
		p := piece{text: repaired[cuts[i]:], first: i == 0}
		if n := p.intact(cuts[i:]); n > 0 {
			i += n
			continue
		}
		p.text = repaired[cuts[i]:cuts[i+1]]
		for _, s := range p.mend() {
			damage = append(damage, Span{cuts[i] + s.Start, cuts[i] + s.End})
		}
		i++
	}
	return repaired, damage
}

// A piece is the text of one declaration, or of the package clause.
type piece struct {
	text  []byte
	first bool
}

// fault returns the offset of the first syntax error, or -1.
func (p piece) fault() int {
	prefix := "package p;"
	if p.first {
		prefix = ""
	}
	_, err := parser.ParseFile(token.NewFileSet(), "", append([]byte(prefix), p.text...), parser.SkipObjectResolution)
	list, _ := errors.AsType[scanner.ErrorList](err)
	if len(list) == 0 {
		return -1
	}
	earliest := slices.MinFunc(list, func(a, b *scanner.Error) int { return a.Pos.Offset - b.Pos.Offset })
	return max(earliest.Pos.Offset-len(prefix), 0)
}

// intact returns how many pieces parse together, or 0. It is more than one
// when a cut fell inside a raw string or a comment.
func (p piece) intact(cuts []int) int {
	for n := 1; n < len(cuts) && n <= maxJoined; n++ {
		joined := piece{p.text[:cuts[n]-cuts[0]], p.first}
		if joined.fault() < 0 {
			return n
		}
	}
	return 0
}

// mend makes p parse, and gives up as little as it can: a few lines, else a
// function's body, else everything.
func (p piece) mend() []Span {
	if end := p.finishedAt(); end > 0 {
		blank(p.text[end:])
		return []Span{{end, len(p.text)}}
	}
	trial := piece{bytes.Clone(p.text), p.first}
	if damage := trial.dropLines(); damage != nil {
		copy(p.text, trial.text)
		return damage
	}
	all := Span{0, len(p.text)}
	if !p.first && !p.dropBody() {
		blank(p.text)
	}
	return []Span{all}
}

// finishedAt returns where the declaration ends, if the fault lies in stray text after it.
func (p piece) finishedAt() int {
	end := bytes.LastIndexByte(p.text[:min(p.fault(), len(p.text))], '\n') + 1
	var last []byte
	for line := range bytes.Lines(p.text[:end]) {
		if code := bytes.TrimSpace(line); len(code) > 0 && code[0] != '/' {
			last = line
		}
	}
	if last == nil || indent(last) > 0 || (piece{p.text[:end], p.first}).fault() >= 0 {
		return 0
	}
	return end
}

func indent(line []byte) int { return len(line) - len(bytes.TrimLeft(line, " \t")) }

func (p piece) dropLines() (damage []Span) {
	for range maxDropped {
		line, ok := p.dropWorstLine()
		if !ok {
			return nil
		}
		damage = append(damage, line)
		if p.fault() < 0 {
			return damage
		}
	}
	return nil
}

// dropWorstLine leaves out the line without which the parser gets furthest.
func (p piece) dropWorstLine() (worst Span, ok bool) {
	reached := p.fault()
	last := len(bytes.TrimRight(p.text, " \t\r\n"))
	var best []byte
	for _, line := range p.suspects(reached) {
		for _, filler := range []string{hole, "_,", "", hole + ";{"} {
			trial := piece{bytes.Clone(p.text), p.first}
			if reached < 0 || !overwrite(trial.text[line.Start:line.End], filler) {
				continue
			}
			if fault := trial.fault(); fault < 0 || reached < fault && fault < last {
				worst = line
				best = trial.text
				reached = fault
			}
		}
	}
	copy(p.text, best)
	return worst, best != nil
}

// suspects returns the lines up to a fault, likeliest first: those that ask for
// more but have nothing indented under them, then the nearest.
func (p piece) suspects(fault int) []Span {
	var lines []Span
	start := 0
	for line := range bytes.Lines(p.text) {
		if len(bytes.TrimSpace(line)) > 0 {
			lines = append(lines, Span{start, start + len(bytes.TrimRight(line, " \t\r\n"))})
		}
		start += len(line)
	}
	var dangling, others []Span
	for i, line := range slices.Backward(lines) {
		if line.Start > fault || len(dangling)+len(others) == maxBack {
			continue
		}
		asksForMore := bytes.IndexByte([]byte("{(,.=&|+"), p.text[line.End-1]) >= 0
		nothingUnder := i+1 < len(lines) && indent(p.text[lines[i+1].Start:]) <= indent(p.text[line.Start:])
		if asksForMore && nothingUnder {
			dangling = append(dangling, line)
		} else {
			others = append(others, line)
		}
	}
	return append(dangling, others...)
}

// dropBody keeps a function's signature, which its callers need.
func (p piece) dropBody() bool {
	for i, tries := 0, 0; i < len(p.text) && tries < maxBack; i++ {
		if p.text[i] != '{' {
			continue
		}
		tries++
		trial := piece{text: bytes.Clone(p.text)}
		for _, filler := range []string{hole + "}", "}"} {
			if overwrite(trial.text[i+1:], filler) && trial.fault() < 0 {
				copy(p.text, trial.text)
				return true
			}
		}
	}
	return false
}

// overwrite blanks text and writes filler into it, without moving a line end.
func overwrite(text []byte, filler string) bool {
	blank(text)
	i := bytes.Index(text, bytes.Repeat([]byte(" "), len(filler)))
	if i >= 0 {
		copy(text[i:], filler)
	}
	return i >= 0
}

func blank(text []byte) {
	for i, b := range text {
		if b != '\n' {
			text[i] = ' '
		}
	}
}

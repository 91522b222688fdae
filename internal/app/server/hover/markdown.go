package hover

import (
	"regexp"
	"strings"
	"unicode"
)

// A markdown is a document under construction. A user's text enters it only
// through block, code and prose, which keep it text.
type markdown struct{ parts []string }

func (m *markdown) String() string { return strings.Join(m.parts, "\n\n") }

func (m *markdown) paragraph(formatted string) { m.parts = append(m.parts, formatted) }

func (m *markdown) rule() { m.paragraph("---") }

func (m *markdown) block(language, text string) {
	fence := strings.Repeat("`", max(3, longestBackticks(text)+1))
	m.paragraph(fence + language + "\n" + strings.TrimRight(text, "\n") + "\n" + fence)
}

// list writes nothing if there are no items.
func (m *markdown) list(title string, formatted []string) {
	if len(formatted) > 0 {
		m.paragraph("**" + title + "**\n- " + strings.Join(formatted, "\n- "))
	}
}

// code returns text as a code span on one line.
func code(text string) string {
	text = oneLine(text)
	quote := strings.Repeat("`", longestBackticks(text)+1)
	if text == "" || len(quote) > 1 {
		text = " " + text + " "
	}
	return quote + text + quote
}

// prose returns text on one line, with its markup escaped. It escapes only
// what could be markup, since some editors show the backslashes.
func prose(text string) string {
	runes := []rune(" " + oneLine(text) + " ")
	wordy := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
	var out strings.Builder
	leading := true // only digits so far, so that this could start a block
	for i := 1; i < len(runes)-1; i++ {
		before := runes[i-1]
		r := runes[i]
		after := runes[i+1]
		var escape bool
		switch r {
		case '\\', '`', '[', '~':
			escape = true
		case '*':
			escape = before != ' ' || after != ' ' || leading
		case '_':
			escape = !wordy(before) || !wordy(after)
		case '<':
			escape = after != ' '
		case '&':
			escape = wordy(after) || after == '#'
		case ':':
			escape = after == '/' // a bare URL would become a link
		case '@':
			escape = wordy(after)
		case '.':
			escape = leading || strings.HasSuffix(out.String(), "www")
		case '#', '>', '-', '+', '=', ')':
			escape = leading
		}
		if escape {
			out.WriteByte('\\')
		}
		out.WriteRune(r)
		leading = leading && unicode.IsDigit(r)
	}
	return out.String()
}

var lineBreak = regexp.MustCompile(`[ \t]*[\r\n\v\f\x{85}\x{2028}\x{2029}]\s*`)

func oneLine(text string) string {
	return strings.TrimSpace(lineBreak.ReplaceAllLiteralString(text, " "))
}

func longestBackticks(text string) int {
	longest := 0
	run := 0
	for _, b := range []byte(text) {
		run++
		if b != '`' {
			run = 0
		}
		longest = max(longest, run)
	}
	return longest
}

package ddl

import (
	"iter"
	"path/filepath"
	"strings"
)

// A part is a run of whole lines of a file.
type part struct {
	line int
	text string
}

// A marker is a comment that a migration tool acts on.
type marker uint8

const (
	noMarker marker = iota
	up
	down
	boundary // ends a statement that has no semicolon
)

// upParts yields the text between markers, without the down parts. Like the
// tools themselves it goes by lines, so a down part need not be valid SQL.
func upParts(text string) iter.Seq[part] {
	return func(yield func(part) bool) {
		applies := true
		start := 0
		startLine := 1
		offset := 0
		number := 0
		for line := range strings.Lines(text) {
			end := offset
			offset += len(line)
			number++
			m := markerOf(line)
			if m == noMarker {
				continue
			}
			if applies && !yield(part{startLine, text[start:end]}) {
				return
			}
			if m != boundary {
				applies = m == up
			}
			start = offset
			startLine = number + 1
		}
		if applies {
			yield(part{startLine, text[start:]})
		}
	}
}

// markerOf recognises the markers of goose, sql-migrate and dbmate.
func markerOf(line string) marker {
	comment, ok := strings.CutPrefix(strings.TrimLeft(line, " \t\uFEFF"), "--")
	if !ok {
		return noMarker
	}
	var name string
	switch words := strings.Fields(strings.ToLower(comment)); {
	case len(words) >= 2 && (words[0] == "+goose" || words[0] == "+migrate"):
		name = words[1]
	case len(words) >= 1 && strings.HasPrefix(words[0], "migrate:"):
		name = strings.TrimPrefix(words[0], "migrate:")
	}
	switch name {
	case "up":
		return up
	case "down":
		return down
	case "statementbegin", "statementend":
		return boundary
	}
	return noMarker
}

// isDown reports whether a whole file undoes a migration, as golang-migrate's
// 1_name.down.sql does.
func isDown(path string) bool {
	name := strings.ToLower(filepath.Base(path))
	name = strings.TrimSuffix(name, filepath.Ext(name))
	return name == "down" || strings.HasSuffix(name, ".down")
}

// compareVersions orders paths by their numbers, so that 9_a comes before 10_b.
func compareVersions(a, b string) int {
	for x, y := a, b; x != "" || y != ""; {
		if x == "" || y == "" {
			return len(x) - len(y)
		}
		headX := head(x)
		headY := head(y)
		x = x[len(headX):]
		y = y[len(headY):]
		if isDigit(headX[0]) && isDigit(headY[0]) {
			headX = strings.TrimLeft(headX, "0")
			headY = strings.TrimLeft(headY, "0")
			if len(headX) != len(headY) {
				return len(headX) - len(headY)
			}
		}
		if order := strings.Compare(headX, headY); order != 0 {
			return order
		}
	}
	return strings.Compare(a, b)
}

// head returns the number that s starts with, or else its first byte.
func head(s string) string {
	n := 1
	for isDigit(s[0]) && n < len(s) && isDigit(s[n]) {
		n++
	}
	return s[:n]
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

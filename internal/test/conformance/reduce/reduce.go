// Package reduce shrinks a query function that shows a fault to a few lines that still do.
//
// It knows only Go's syntax. It proposes many smaller functions at once, most of which do not
// compile, and its caller says which still show the fault. One build thus judges hundreds of them.
package reduce

import (
	"cmp"
	"go/format"
	"regexp"
	"slices"
)

// A Judge says of each function whether it shows the fault.
type Judge func(sources []string) []bool

// Shrink returns the smallest form that it finds of source, the text of one function that judge accepts.
func Shrink(source string, judge Judge) (string, error) {
	for {
		edits, err := editsOf(source)
		if err != nil {
			return "", err
		}
		harmless := accepted(edits, judge, func(e edit) string { return apply(source, e) })
		if len(harmless) == 0 {
			return source, nil
		}
		// The first of these is one harmless edit, so some are accepted, unless the fault comes and goes.
		smaller := accepted(combinations(source, harmless), judge, func(text string) string { return text })
		if len(smaller) == 0 {
			return source, nil
		}
		source = smaller[len(smaller)-1]
	}
}

// accepted returns the items whose functions show the fault.
func accepted[T any](items []T, judge Judge, function func(T) string) (kept []T) {
	sources := make([]string, len(items))
	for i, item := range items {
		sources[i] = function(item)
	}
	for i, showsFault := range judge(sources) {
		if showsFault {
			kept = append(kept, items[i])
		}
	}
	return kept
}

// combinations returns source with the largest edit, then with the two largest that do not overlap, and so on.
func combinations(source string, edits []edit) (texts []string) {
	slices.SortStableFunc(edits, func(a, b edit) int { return cmp.Compare(b.gain(), a.gain()) })
	var taken []edit
	for _, e := range edits {
		if !slices.ContainsFunc(taken, e.overlaps) {
			taken = append(taken, e)
			texts = append(texts, apply(source, taken...))
		}
	}
	return texts
}

var blankLines = regexp.MustCompile(`\n\s*\n`)

// apply returns source after the edits, less what they have left unused.
func apply(source string, edits ...edit) string {
	source = replace(source, edits)
	for {
		unused := unusedIn(source)
		if unused == nil {
			break
		}
		source = replace(source, unused)
	}
	source = blankLines.ReplaceAllString(source, "\n")
	if formatted, err := format.Source([]byte(source)); err == nil {
		return string(formatted)
	}
	return source
}

func replace(source string, edits []edit) string {
	lastFirst := func(a, b edit) int { return cmp.Compare(b.from, a.from) }
	for _, e := range slices.SortedFunc(slices.Values(edits), lastFirst) {
		source = source[:e.from] + e.text + source[e.to:]
	}
	return source
}

package simplify

import "slices"

// RewriteNames returns the name of every rewrite that is listed.
func RewriteNames() []string {
	var names []string
	whole := []queryRewrite{dropping, joining, naming, decorrelating, marking, sharing}
	for _, rw := range slices.Concat(whole, mergeRewrites, valueRewrites, finalRewrites) {
		names = append(names, rw.name)
	}
	for _, rw := range slices.Concat(conjunctionRewrites, termRewrites, filterRewrites) {
		names = append(names, rw.name)
	}
	return names
}

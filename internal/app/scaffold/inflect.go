package scaffold

import (
	"slices"
	"strings"
)

// invariant lists the words that are left as they are, though the rules would change them.
var invariant = strings.Fields(`alias analytics atlas bias canvas chaos data economics equipment feedback gas information lens
	logistics media metadata news physics series species staff`)

// irregular has each plural that the rules would get wrong, after its singular.
var irregular = strings.Fields(`person people child children man men woman women foot feet tooth teeth mouse mice
	index indices matrix matrices vertex vertices criterion criteria
	analysis analyses axis axes crisis crises diagnosis diagnoses thesis theses
	half halves knife knives leaf leaves life lives shelf shelves wife wives wolf wolves
	echo echoes hero heroes potato potatoes tomato tomatoes quiz quizzes
	alias aliases bonus bonuses bus buses campus campuses status statuses virus viruses
	cache caches niche niches cookie cookies movie movies calorie calories tie ties pie pies
	api apis emoji emojis menu menus sku skus taxi taxis uri uris wiki wikis cpu cpus gpu gpus`)

// singularName returns the Go name for one row of a table: OrderItem for order_items.
func singularName(table string) string { return inflected(table, singular) }

// pluralName returns the Go name for several of a type: OrderItems for OrderItem.
func pluralName(typeName string) string { return inflected(typeName, plural) }

func inflected(name string, inflect func(string) string) string {
	words := wordsOf(name)
	if last := len(words) - 1; last >= 0 {
		words[last] = inflect(words[last])
	}
	return exported(joined(words))
}

func singular(word string) string {
	if i := slices.Index(irregular, word); i >= 0 {
		return irregular[i-i%2]
	}
	switch {
	case slices.Contains(invariant, word) || len(word) < 3 || hasSuffix(word, "ss", "us", "is"):
		return word
	case strings.HasSuffix(word, "ies"):
		return strings.TrimSuffix(word, "ies") + "y"
	case hasSuffix(word, "sses", "xes", "ches", "shes", "zzes"):
		return strings.TrimSuffix(word, "es")
	}
	return strings.TrimSuffix(word, "s")
}

func plural(word string) string {
	if i := slices.Index(irregular, word); i >= 0 {
		return irregular[i-i%2+1]
	}
	last := word[len(word)-1]
	switch {
	case slices.Contains(invariant, word) || last < 'a' || last > 'z':
		return word
	case last == 'y' && !hasSuffix(word, "ay", "ey", "oy", "uy"):
		return strings.TrimSuffix(word, "y") + "ies"
	case hasSuffix(word, "s", "x", "z", "ch", "sh"):
		return word + "es"
	}
	return word + "s"
}

func hasSuffix(word string, suffixes ...string) bool {
	return slices.ContainsFunc(suffixes, func(suffix string) bool { return strings.HasSuffix(word, suffix) })
}

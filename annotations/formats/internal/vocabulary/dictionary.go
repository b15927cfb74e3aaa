// Package vocabulary says what a scoring label means, by its words. The words are in words.txt.
package vocabulary

import (
	_ "embed"
	"maps"
	"slices"
	"strings"
	"sync"

	"huso/internal/table"
)

//go:embed words.txt
var wordList string

// sense is a name from the left of words.txt.
type sense string

// dictionary gives each word's senses. Words are folded, and have no spaces.
type dictionary struct {
	senses  map[string][]sense
	longest int
}

var known = sync.OnceValue(func() dictionary {
	d := dictionary{senses: map[string][]sense{}}
	for line := range strings.Lines(wordList) {
		names, words, found := strings.Cut(line, ":")
		if !found || strings.HasPrefix(line, "#") {
			continue
		}
		for word := range strings.SplitSeq(words, ",") {
			word = strings.ReplaceAll(table.Fold(word), " ", "")
			for name := range strings.SplitSeq(names, "+") {
				d.senses[word] = append(d.senses[word], sense(name))
			}
			d.longest = max(d.longest, len(word)+len("es"))
		}
	}
	d.addPlurals()
	return d
})

func (d dictionary) addPlurals() {
	const shortest = 4
	for _, word := range slices.Sorted(maps.Keys(d.senses)) {
		for _, ending := range []string{"s", "es", "e", "n", "en"} {
			if _, taken := d.senses[word+ending]; !taken && len(word) >= shortest {
				d.senses[word+ending] = d.senses[word]
			}
		}
	}
}

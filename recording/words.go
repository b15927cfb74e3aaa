package recording

import (
	_ "embed"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"

	"huso/internal/table"
)

//go:embed channel_words.txt
var channelWords string

// wordLine is one line of channel_words.txt.
type wordLine struct {
	sense   string
	pattern *regexp.Regexp
}

type lexicon struct {
	lines []wordLine
	// whole are the words that a joined label can be cut into.
	whole map[string]bool
}

var knownWords = sync.OnceValue(func() lexicon {
	l := lexicon{whole: map[string]bool{}}
	for line := range strings.Lines(channelWords) {
		sense, list, found := strings.Cut(line, ":")
		if !found || strings.HasPrefix(line, "#") {
			continue
		}
		var patterns []string
		for word := range strings.SplitSeq(list, ",") {
			word = strings.TrimSpace(word)
			patterns = append(patterns, patternOf(word))
			if !strings.ContainsAny(word, "= ") {
				l.whole[strings.Trim(word, "*#")] = true
			}
		}
		l.lines = append(l.lines, wordLine{sense, regexp.MustCompile(strings.Join(patterns, "|"))})
	}
	return l
})

var wildcards = strings.NewReplacer("*", `\w*`, "#", `\d?`, " ", " ?")

func patternOf(word string) string {
	if strings.ContainsFunc(word, func(r rune) bool { return r > unicode.MaxLatin1 }) {
		return table.Fold(word)
	}
	if whole, isWhole := strings.CutPrefix(word, "="); isWhole && strings.HasSuffix(whole, "*") {
		return "^" + wildcards.Replace(whole)
	} else if isWhole {
		return "^" + wildcards.Replace(whole) + "$"
	}
	return `\b` + wildcards.Replace(word) + `\b`
}

// says reports whether a folded label has a word of one of some senses.
func says(folded string, senses ...string) bool {
	return slices.ContainsFunc(knownWords().lines, func(line wordLine) bool {
		return slices.Contains(senses, line.sense) && line.pattern.MatchString(folded)
	})
}

// foldLabel folds a label, and parts the known words that it has joined: "Lefteye" is "left eye".
func foldLabel(label string) string {
	words := strings.Fields(table.Fold(label))
	for i, word := range words {
		if pieces := cutIntoWords(word, true); len(pieces) > 1 {
			words[i] = strings.Join(pieces, " ")
		}
	}
	return strings.Join(words, " ")
}

// cutIntoWords returns nil unless all of a text is known words. Only a side's letter or a digit, at an end, may be a short one.
func cutIntoWords(text string, atStart bool) []string {
	const shortest, longest = 3, 40
	isEnding := func(piece string) bool { return len(piece) == 1 && strings.Contains("lr0123456789", piece) }
	switch {
	case len(text) > longest:
		return nil
	case len(text) >= shortest && knownWords().whole[text], !atStart && isEnding(text):
		return []string{text}
	}
	for cut := len(text) - 1; cut > 0; cut-- {
		first := text[:cut]
		if cut >= shortest && knownWords().whole[first] || atStart && (first == "l" || first == "r") && len(text) > shortest {
			if rest := cutIntoWords(text[cut:], false); rest != nil {
				return append([]string{first}, rest...)
			}
		}
	}
	return nil
}

// inAsianCodePages returns a label that was read as Windows-1252 as it is in GBK and in Shift JIS, folded.
func inAsianCodePages(label string) (readings []string) {
	stored, err := charmap.Windows1252.NewEncoder().String(label)
	if err != nil || stored == label {
		return nil
	}
	for _, page := range []encoding.Encoding{simplifiedchinese.GBK, japanese.ShiftJIS} {
		if text, err := page.NewDecoder().String(stored); err == nil && !strings.ContainsRune(text, utf8.RuneError) {
			readings = append(readings, foldLabel(text))
		}
	}
	return readings
}

package pairing

import (
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"huso/internal/table"
)

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

var (
	// These end a recording's name and not its scoring's.
	recordingWords = wordSet("psg apsg eeg sample signals raw rec")
	// These say what a file holds, and nothing of whose night it is.
	scoringWords = wordSet(`visual automatic scoring scorings score scores scorer expert hypnogram hypno hipnograma hypnogramme hypnogramm
		stage stages staging sleep profile events event annotations annotation marker markers lights flow spindle spindles
		kcomplexes arousal arousals legs plm resp respiratory etapas eventos stades evenements schlafprofil ereignisse`)
	// These, with a number, tell one of a person's nights from another.
	nightWords = wordSet("night noche nuit nacht visit visita session ses day dia run")
)

func wordsOf(name string) []string { return strings.Fields(table.Fold(name)) }

func stemWords(name string) []string {
	name = strings.TrimSuffix(name, ".gz")
	return wordsOf(strings.TrimSuffix(name, filepath.Ext(name)))
}

func withoutDigits(word string) string { return strings.TrimRight(word, "0123456789") }

// saysOnlyWhatItHolds is true of words such as "Visual scoring1" or "Flow Events".
func saysOnlyWhatItHolds(words []string) bool {
	return !slices.ContainsFunc(words, func(word string) bool { return !scoringWords[withoutDigits(word)] })
}

func namesANight(words []string) bool {
	for i, word := range words {
		numbered := word != withoutDigits(word) || i+1 < len(words) && withoutDigits(words[i+1]) == ""
		if numbered && nightWords[withoutDigits(word)] {
			return true
		}
	}
	return false
}

// fit says how well a scoring's name goes with a recording's. More is better, and 0 is not at all.
type fit int

const (
	otherNight   fit = iota + 1 // the same person, but it names a night that the recording does not
	afterALeadIn                // Hypnogram_excerpt1 and excerpt1
	// A name that starts with the recording's has this much for each of its words.
	perWord fit = 100
)

// recordingName is a recording's name, ready to be compared with many.
type recordingName struct {
	whole, stem, core []string // with the extension; without; and without a word such as PSG
}

func newRecordingName(name string) recordingName {
	n := recordingName{whole: wordsOf(name), stem: stemWords(name)}
	n.core = n.stem
	if last := len(n.stem) - 1; last > 0 && recordingWords[n.stem[last]] {
		n.core = n.stem[:last]
	}
	return n
}

func startsWith(words, start []string) bool {
	return len(start) > 0 && len(words) >= len(start) && slices.Equal(words[:len(start)], start)
}

func (n recordingName) fit(scoring []string) fit {
	switch {
	case startsWith(scoring, n.whole):
		return perWord * fit(len(n.whole))
	case startsWith(scoring, n.core) && namesANight(scoring[len(n.core):]):
		return otherNight
	case startsWith(scoring, n.stem):
		return perWord * fit(len(n.stem))
	case startsWith(scoring, n.core):
		return perWord*fit(len(n.core)) - 1
	case n.isSleepEDFOf(scoring):
		return perWord - 2
	}
	for lead := 1; lead < len(scoring) && saysOnlyWhatItHolds(scoring[:lead]); lead++ {
		// In scorer_1 the number is the scorer's, and no recording's.
		numbered := len(n.core) == 1 && withoutDigits(n.core[0]) == "" && slices.Contains([]string{"scorer", "expert"}, scoring[lead-1])
		if startsWith(scoring[lead:], n.core) && !numbered && !namesANight(scoring[lead+len(n.core):]) {
			return afterALeadIn + min(fit(len(n.core)), perWord/2)
		}
	}
	return 0
}

// isSleepEDFOf pairs SC4001E0-PSG with SC4001EC-Hypnogram, whose eighth letter is the scorer's.
func (n recordingName) isSleepEDFOf(scoring []string) bool {
	if len(n.core) != 1 || len(scoring) != 2 || scoring[1] != "hypnogram" {
		return false
	}
	own, other := n.core[0], scoring[0]
	return len(own) == 8 && len(other) == 8 && own[:7] == other[:7] && unicode.IsLetter(rune(other[7])) && unicode.IsLetter(rune(own[6]))
}

// NamesScorer reports whether a file's name is, or holds, the name that a user chose.
func NamesScorer(path, scorer string) bool {
	words := func(text string) string { return " " + table.Fold(text) + " " }
	return table.Fold(scorer) != "" && strings.Contains(words(filepath.Base(path)), words(scorer))
}

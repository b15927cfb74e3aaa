package vocabulary

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// word is a known word or phrase, a number, or a piece of a label that is neither.
type word struct {
	senses   []sense
	number   float64
	isNumber bool
	percent  bool
	clause   int // counted from 0; clauses are parted by brackets, commas and the like
}

func (w word) is(senses ...sense) bool {
	return slices.ContainsFunc(senses, func(s sense) bool { return slices.Contains(w.senses, s) })
}

func (w word) unknown() bool { return w.senses == nil && !w.isNumber }

// edge says what lies before a letter. More is a stronger break.
type edge uint8

const (
	inside edge = iota
	joint       // between a small letter and a capital, or a letter and a digit
	space
	clauseBreak
)

// letters is a label folded, with its spaces and punctuation taken out and remembered.
type letters struct {
	text    string
	edges   []edge       // before each byte, and after the last
	percent map[int]bool // by the place where a number ends
}

func lettersOf(label string) letters {
	var text []byte
	l := letters{percent: map[int]bool{}}
	runes := []rune(norm.NFKD.String(label))
	runes = slices.DeleteFunc(runes, func(r rune) bool { return unicode.Is(unicode.Mn, r) })
	pending := space
	for i, r := range runes {
		before, after := runeAt(runes, i-1), runeAt(runes, i+1)
		decimalMark := (r == '.' || r == ',') && unicode.IsDigit(before) && unicode.IsDigit(after)
		switch {
		case decimalMark:
			text, l.edges = append(text, '.'), append(l.edges, inside)
			continue
		case !unicode.IsLetter(r) && !unicode.IsDigit(r):
			l.percent[len(text)] = l.percent[len(text)] || r == '%'
			pending = max(pending, breakOf(r, before, after))
			continue
		case pending == inside && startsWord(before, r, after):
			pending = joint
		}
		size := len(text)
		text = utf8.AppendRune(text, unicode.ToLower(r))
		l.edges = append(append(l.edges, pending), make([]edge, len(text)-size-1)...)
		pending = inside
	}
	l.text, l.edges = string(text), append(l.edges, space)
	return l
}

func runeAt(runes []rune, i int) rune {
	if i < 0 || i >= len(runes) {
		return ' '
	}
	return runes[i]
}

// breakOf tells "Hypopnea - Arousal", which is two clauses, from the one compound "Apnoe-Arousal".
func breakOf(r, before, after rune) edge {
	spacedDash := unicode.Is(unicode.Dash, r) && (before == ' ' || after == ' ')
	if spacedDash || strings.ContainsRune("|()[]{},;:/+&=", r) {
		return clauseBreak
	}
	return space
}

func startsWord(before, r, after rune) bool {
	if before == '.' || before == ',' {
		return false // a decimal
	}
	if isUnspaced(before) || isUnspaced(r) {
		return true
	}
	endsCapitals := unicode.IsUpper(before) && unicode.IsLower(after) // the E of PLMEvent
	return unicode.IsDigit(before) != unicode.IsDigit(r) || unicode.IsUpper(r) && (unicode.IsLower(before) || endsCapitals)
}

// step is the cheapest way found to reach a place in the letters.
type step struct {
	from, cost int
	senses     []sense
}

// wordsOf cuts a label into the fewest words, with the fewest unknown ones. So "obstructiveapnea" is two words, and "K complex" one.
func wordsOf(label string) []word {
	const knownCost, numberCost, unknownCost = 2, 3, 50
	l, d := lettersOf(label), known()
	best := make([]step, len(l.text)+1)
	reach := func(from, to, cost int, senses []sense) {
		cost += best[from].cost
		if best[to].cost == 0 || cost < best[to].cost {
			best[to] = step{from, cost, senses}
		}
	}
	for from := range len(l.text) {
		if from > 0 && best[from].cost == 0 {
			continue
		}
		for to := from + 1; to <= min(len(l.text), from+d.longest); to++ {
			if senses := d.senses[l.text[from:to]]; senses != nil && l.mayBeAWord(from, to) {
				reach(from, to, knownCost, senses)
			}
			if l.edges[to] == clauseBreak {
				break
			}
		}
		if l.edges[from] == inside {
			continue
		}
		to := from + 1 + slices.IndexFunc(l.edges[from+1:], func(e edge) bool { return e != inside })
		if isDigit(l.text[from]) {
			reach(from, to, numberCost, nil)
		} else {
			reach(from, to, unknownCost, nil)
		}
	}
	return l.wordsAlong(best)
}

func isDigit(b byte) bool { return b >= '0' && b <= '9' }

// mayBeAWord keeps abbreviations from being found inside longer words, or across two.
func (l letters) mayBeAWord(from, to int) bool {
	const shortestWithin, shortestPhrase = 3, 5 // HYP-O is no "hypo"
	whole := l.edges[from] != inside && l.edges[to] != inside
	spaced := slices.ContainsFunc(l.edges[from+1:to], func(e edge) bool { return e >= space })
	if to-from < shortestWithin {
		return whole && !spaced
	}
	return !spaced || whole && to-from >= shortestPhrase
}

func (l letters) wordsAlong(best []step) []word {
	var ends []int
	for to := len(l.text); to > 0; to = best[to].from {
		ends = append(ends, to)
	}
	words := make([]word, 0, len(ends))
	clause := 0
	for _, to := range slices.Backward(ends) {
		from := best[to].from
		w := word{senses: best[to].senses, percent: l.percent[to]}
		if from > 0 && (l.edges[from] == clauseBreak || w.is("link")) {
			clause++
		}
		w.clause = clause
		if w.senses == nil && isDigit(l.text[from]) {
			var err error
			w.number, err = strconv.ParseFloat(l.text[from:to], 64)
			w.isNumber = err == nil
		}
		words = append(words, w)
	}
	return words
}

// Spaced writes a name such as "StartTime_sec" as folded words, "start time sec".
func Spaced(name string) string {
	l := lettersOf(name)
	var text []byte
	for i := range len(l.text) {
		if i > 0 && l.edges[i] != inside {
			text = append(text, ' ')
		}
		text = append(text, l.text[i])
	}
	return string(text)
}

// isUnspaced is true of Chinese and Japanese, in which any character may start a word.
func isUnspaced(r rune) bool {
	return unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana) || r == 'ー'
}

package i18n

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
)

// Errors and warnings are made in English, because commands print them and scripts may
// match them. The window translates one afterwards, by finding the format that it came from.

// Verb matches a blank of a format.
var Verb = regexp.MustCompile(`%[.\d]*[dsfgvqw%]`)

// messageFormat recognises the messages made from one format.
type messageFormat struct {
	pattern     *regexp.Regexp
	translation string
}

var messageFormats atomic.Pointer[func() []messageFormat]

// UseMessages switches to a catalog of errors and warnings, by English format; nil is English.
func UseMessages(translations map[string]string) {
	messageFormats.Store(new(sync.OnceValue(func() (formats []messageFormat) {
		longestFirst := func(a, b string) int { return cmp.Or(len(b)-len(a), cmp.Compare(a, b)) }
		for _, format := range slices.SortedFunc(maps.Keys(translations), longestFirst) {
			formats = append(formats, messageFormat{patternOf(format), translations[format]})
		}
		return formats
	})))
}

func patternOf(format string) *regexp.Regexp {
	pattern, verbs := `(?s)^`, Verb.FindAllString(format, -1)
	for i, literal := range Verb.Split(format, -1) {
		pattern += regexp.QuoteMeta(literal)
		if i == len(verbs) {
			break
		}
		switch verbs[i][len(verbs[i])-1] {
		case 'q':
			pattern += `("(?:[^"\\]|\\.)*")`
		case 'd', 'f', 'g':
			pattern += `([-+.\de]+)`
		case '%':
			pattern += `(%)`
		default:
			pattern += `(.*?)`
		}
	}
	return regexp.MustCompile(pattern + `$`)
}

// Message translates a finished error or warning, and those wrapped in it. Names and values stay as they are.
func Message(text string) string {
	formats := messageFormats.Load()
	if translated := T(text); formats == nil || translated != text {
		return translated
	}
	for _, format := range (*formats)() {
		if values := format.pattern.FindStringSubmatch(text); values != nil {
			return Verb.ReplaceAllStringFunc(format.translation, func(verb string) string {
				values = values[1:]
				if verb == "%w" || verb == "%v" {
					return Message(values[0])
				}
				return values[0]
			})
		}
	}
	if subject, rest, found := strings.Cut(text, ": "); found { // a file's or a detector's name
		return subject + ": " + Message(rest)
	}
	return text
}

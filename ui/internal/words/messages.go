package words

import (
	"errors"
	"strings"
	"unicode"
	"unicode/utf8"

	"huso/annotations/store"
	"huso/app/detectors"
	"huso/internal/i18n"
	"huso/internal/problem"
)

// Message translates a warning from below that has no remedy.
func Message(english string) string { return i18n.Message(english) }

// Error words an error from below for the window: in its language, and with a menu for its remedy.
func Error(err error) string {
	if missing, ok := errors.AsType[detectors.MissingChannel](err); ok {
		return i18n.Tf("No %s channel: assign one under View, Channel roles.", i18n.T(string(missing)))
	}
	if p, ok := errors.AsType[*problem.Problem](err); ok {
		where, _ := strings.CutSuffix(err.Error(), p.Error()) // a file's name, as a rule
		return where + p.ForWindow()
	}
	return Message(err.Error())
}

// Sentence capitalises a message, unless it starts with a file's name.
func Sentence(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if word, _, _ := strings.Cut(text, " "); size == 0 || strings.ContainsAny(word, `./\`) {
		return text
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

func Bulleted(warnings []string) string {
	var lines []string
	for _, warning := range warnings {
		lines = append(lines, "• "+Sentence(Message(warning)))
	}
	return strings.Join(lines, "\n")
}

func SavingProblem(err error) string {
	if errors.Is(err, store.ErrDamaged) {
		return i18n.T("the scoring file is damaged, and is left as it is")
	}
	return Error(err)
}

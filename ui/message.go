package ui

import (
	"errors"
	"strings"
	"unicode"
	"unicode/utf8"

	"huso/app/detectors"
	"huso/internal/i18n"
)

// messageText words an error or a warning from below for the window: in its language, and with menus in place of flags.
func messageText(english string) string {
	menu := tr("View") + " › " + strings.TrimSuffix(tr("Channel roles, units and start…"), "…")
	return strings.NewReplacer("--unit", menu, "--start", menu, "--labels", tr("the import's preview"), "--offset", tr("the import's preview")).Replace(i18n.Message(english))
}

func errorText(err error) string {
	if missing, ok := errors.AsType[detectors.MissingChannel](err); ok {
		return trf("No %s channel: assign one under View, Channel roles.", tr(string(missing)))
	}
	return messageText(err.Error())
}

// sentence capitalises a message, unless it starts with a file's name.
func sentence(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if word, _, _ := strings.Cut(text, " "); size == 0 || strings.ContainsAny(word, `./\`) {
		return text
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

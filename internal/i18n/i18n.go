// Package i18n translates what the window and the report say. The English text is the key.
package i18n

import (
	"fmt"
	"sync/atomic"
)

var catalog atomic.Pointer[map[string]string]

// Use switches to a catalog of translations; nil is English.
func Use(translations map[string]string) { catalog.Store(&translations) }

// T translates text.
func T(text string) string {
	if translations := catalog.Load(); translations != nil {
		if translated, ok := (*translations)[text]; ok {
			return translated
		}
	}
	return text
}

// Tf translates a format and fills it in.
func Tf(format string, args ...any) string { return fmt.Sprintf(T(format), args...) }

// Later marks text in a table as translatable; T is called on it when it is shown.
func Later(text string) string { return text }

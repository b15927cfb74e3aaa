package prefs

import (
	"cmp"

	"github.com/jeandeaual/go-locale"

	"huso/assets"
	"huso/internal/i18n"
)

// UseLanguage switches to the chosen language, or else the system's.
func (p *Preferences) UseLanguage() {
	system, _ := locale.GetLocale() // without one, English
	language := cmp.Or(p.Language, system)
	i18n.Use(assets.Translations(language))
	i18n.UseMessages(assets.Messages(language))
}

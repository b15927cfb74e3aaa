package prefs

import (
	"cmp"

	"github.com/jeandeaual/go-locale"

	"huso/assets"
	"huso/internal/i18n"
)

// LanguageInUse returns the chosen language, or else the system's.
func (p *Preferences) LanguageInUse() string {
	system, _ := locale.GetLocale() // without one, English
	return cmp.Or(p.Language, system)
}

// UseLanguage switches to it.
func (p *Preferences) UseLanguage() {
	i18n.Use(assets.Translations(p.LanguageInUse()))
	i18n.UseMessages(assets.Messages(p.LanguageInUse()))
}

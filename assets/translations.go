package assets

import (
	"embed"
	"encoding/json"
	"strings"
)

//go:embed translations
var translations embed.FS

// Translations returns the texts of the window and the report for a language tag such as es or es_CL.UTF-8;
// nil for English or one that there are none for.
func Translations(language string) map[string]string { return catalog(language, ".json") }

// Messages is Translations for errors and warnings.
func Messages(language string) map[string]string { return catalog(language, "-messages.json") }

func catalog(language, suffix string) (texts map[string]string) {
	if data, err := translations.ReadFile("translations/" + strings.ToLower(language[:min(2, len(language))]) + suffix); err == nil {
		_ = json.Unmarshal(data, &texts) // a test checks the files
	}
	return texts
}

package assets

import (
	_ "embed"
	"encoding/json"
	"strings"
)

//go:embed translations/es.json
var spanish []byte

// Translations returns the catalog for a language tag such as es or es_CL.UTF-8; nil for English or one that there is none for.
func Translations(language string) (catalog map[string]string) {
	if strings.HasPrefix(strings.ToLower(language), "es") {
		_ = json.Unmarshal(spanish, &catalog) // a test checks the file
	}
	return catalog
}

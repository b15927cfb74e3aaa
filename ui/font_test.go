package ui

import (
	"testing"

	"golang.org/x/image/font/sfnt"

	"huso/assets"
	"huso/ui/internal/look"
)

// A character that the embedded font lacks shows as a box where the system has no font to lend.
func TestTheEmbeddedFontHasEveryCharacterOfTheWindow(t *testing.T) {
	font, err := sfnt.Parse(look.Fonts().Regular)
	if err != nil {
		t.Fatal(err)
	}
	for _, catalog := range []map[string]string{assets.Translations("es"), assets.Messages("es")} {
		for english, spanish := range catalog {
			for _, char := range english + spanish {
				if glyph, _ := font.GlyphIndex(nil, char); glyph == 0 {
					t.Errorf("no %q, in %q", char, english)
				}
			}
		}
	}
}

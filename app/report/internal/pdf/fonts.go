package pdf

import (
	"os"
	"strings"

	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/sfnt"
)

// The embedded font has Latin, Greek and Cyrillic. Other scripts need one of these, or the TrueType file in HUSO_FONT.
var systemFonts = []string{
	"/usr/share/fonts/truetype/droid/DroidSansFallbackFull.ttf", "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf",
	"/Library/Fonts/Arial Unicode.ttf", `C:\Windows\Fonts\malgun.ttf`, `C:\Windows\Fonts\simhei.ttf`,
}

// fontSet finds a font for each character.
type fontSet struct {
	pdf      *fpdf.Fpdf
	embedded *sfnt.Font
	missing  map[rune]bool // those that no font has
}

const embeddedFamily = "go"

func loadFonts(pdf *fpdf.Fpdf) fontSet {
	pdf.AddUTF8FontFromBytes(embeddedFamily, "", goregular.TTF)
	pdf.AddUTF8FontFromBytes(embeddedFamily, "B", gobold.TTF)
	embedded, _ := sfnt.Parse(goregular.TTF) // embedded, and valid
	return fontSet{pdf, embedded, map[rune]bool{}}
}

func has(font *sfnt.Font, r rune) bool {
	glyph, _ := font.GlyphIndex(nil, r)
	return glyph != 0 && r <= 0xffff
}

// run is text in one font.
type run struct{ family, text string }

// runs cuts text where the font must change. A character that no font has is written as a question mark.
func (f fontSet) runs(text string) (runs []run) {
	for _, r := range strings.Join(strings.Fields(text), " ") {
		family := embeddedFamily
		if !has(f.embedded, r) {
			family = f.fallback(r)
			if family == embeddedFamily {
				f.missing[r] = true
				r = '?'
			}
		}
		if last := len(runs) - 1; last >= 0 && runs[last].family == family {
			runs[last].text += string(r)
		} else {
			runs = append(runs, run{family, string(r)})
		}
	}
	return runs
}

func (f fontSet) fallback(r rune) string {
	for i, path := range append([]string{os.Getenv("HUSO_FONT")}, systemFonts...) {
		data, _ := os.ReadFile(path) // most of them are on other systems
		if font, err := sfnt.Parse(data); err == nil && has(font, r) {
			family := "system" + string(rune('a'+i))
			f.pdf.AddUTF8FontFromBytes(family, "", data)
			return family
		}
	}
	return embeddedFamily
}

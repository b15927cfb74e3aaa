package ui

import (
	"go/scanner"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode"

	"golang.org/x/image/font/sfnt"

	"huso/assets"
	"huso/internal/handbook"
	"huso/ui/internal/look"
)

// textsOfTheWindow returns, by where they stand, the strings of the window's code, the Spanish and the manual.
func textsOfTheWindow(t *testing.T) map[string]string {
	t.Helper()
	texts := map[string]string{}
	for _, catalog := range []map[string]string{assets.Translations("es"), assets.Messages("es")} {
		for english, spanish := range catalog {
			texts[english] = english + spanish
		}
	}
	handbook.Files = os.DirFS("..")
	for _, page := range handbook.Pages {
		texts[page] = handbook.Page(page, "en") + handbook.Page(page, "es")
	}
	for _, folder := range []string{".", "../viewer", "../app/report/internal/layout", "../app/inspect", "../app/practice", "../app/studies"} {
		err := filepath.WalkDir(folder, func(path string, _ fs.DirEntry, err error) error {
			if strings.HasSuffix(path, ".go") && !strings.HasSuffix(path, "_test.go") {
				texts[path] = stringsIn(t, path)
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	return texts
}

func stringsIn(t *testing.T, path string) string {
	t.Helper()
	source, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var words scanner.Scanner
	words.Init(token.NewFileSet().AddFile(path, -1, len(source)), source, nil, 0)
	var all strings.Builder
	for _, kind, text := words.Scan(); kind != token.EOF; _, kind, text = words.Scan() {
		if kind == token.STRING {
			all.WriteString(text)
		}
	}
	return all.String()
}

// A character that the embedded font lacks shows as a box where the system has no font to lend.
func TestTheEmbeddedFontHasEveryCharacterOfTheWindow(t *testing.T) {
	font, err := sfnt.Parse(look.Fonts().Regular)
	if err != nil {
		t.Fatal(err)
	}
	for where, text := range textsOfTheWindow(t) {
		for _, char := range text {
			if glyph, _ := font.GlyphIndex(nil, char); glyph == 0 && !unicode.IsSpace(char) {
				t.Errorf("no %q, in %q", char, where)
			}
		}
	}
}

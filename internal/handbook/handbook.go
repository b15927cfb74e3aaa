// Package handbook carries the manual from the program, which alone can embed the docs folder, to the window.
package handbook

import (
	"embed"
	"io/fs"
	"path"
	"strings"
)

// Files holds the folder docs. The program sets it before it opens a window.
var Files fs.FS = embed.FS{}

// Pages names the pages for users, in the order of reading.
var Pages = []string{
	"first-night",
	"first-study",
	"first-lesson",
	"other-studies",
	"scoring",
	"reviewing",
	"counting",
	"report",
	"inspector",
	"commands",
	"extending",
	"importing",
	"formats",
	"methods",
	"accuracy",
}

// Page returns a page's Markdown in a language, such as "es", or else in English.
func Page(name, language string) string {
	text := file(language + "/" + name + ".md")
	if text == nil {
		text = file(name + ".md")
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

// Picture returns a file that a page shows, or nothing. Every language has the same ones.
func Picture(name string) []byte { return file(path.Base(name)) }

func file(name string) []byte {
	data, _ := fs.ReadFile(Files, path.Join("docs", name)) // a test sees to it that every name is there
	return data
}

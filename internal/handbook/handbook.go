// Package handbook carries the manual from the program, which alone can embed the docs folder, to the window.
package handbook

import (
	"embed"
	"io/fs"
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

// Page returns a page's Markdown.
func Page(name string) string { return strings.ReplaceAll(string(Picture(name+".md")), "\r\n", "\n") }

// Picture returns a file that a page shows, or nothing.
func Picture(name string) []byte {
	data, _ := fs.ReadFile(Files, "docs/"+name) // a test sees to it that every name is there
	return data
}

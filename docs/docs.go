// Package docs holds the manual, for the window's Help menu.
package docs

import (
	"embed"
	"strings"
)

//go:embed *.md *.png
var files embed.FS

// Pages names the pages for users, in the order of reading.
var Pages = []string{"first-night", "scoring", "reviewing", "report", "inspector", "commands", "importing", "formats", "methods", "accuracy"}

// Page returns a page's Markdown.
func Page(name string) string { return strings.ReplaceAll(string(Picture(name+".md")), "\r\n", "\n") }

// Picture returns a file that a page shows.
func Picture(name string) []byte {
	data, _ := files.ReadFile(name) // a test sees to it that every name is there
	return data
}

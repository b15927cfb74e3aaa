// Package assets holds the files that are built into the program.
package assets

import _ "embed"

// Icon is the program's icon, as SVG: a spindle over an expert's underline.
//
//go:embed icon.svg
var Icon []byte

// IconPixels is the same as a PNG, which is quicker to show.
//
//go:embed icon.png
var IconPixels []byte

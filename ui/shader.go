package ui

import (
	"bytes"
	_ "unsafe" // for linkname
)

//go:linkname textureShader fyne.io/fyne/v2/internal/painter/gl.shaderSimpleFrag
var textureShader []byte

// dropRoundCorners takes from Fyne's shader what rounds a picture's corners, which Huso never does. Software
// OpenGL works it out for every pixel all the same, at a third of a frame's cost. It must come before the window is shown.
func dropRoundCorners() {
	textureShader = bytes.Replace(textureShader, []byte("if (cornerRadius > 0.5)"), []byte("if (false)"), 1)
}

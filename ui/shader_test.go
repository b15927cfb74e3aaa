package ui

import (
	"bytes"
	"testing"
)

// After an upgrade of Fyne this says whether the shader is still where, and what, it was.
func TestFynesShaderLosesItsRoundCorners(t *testing.T) {
	if dropRoundCorners(); !bytes.Contains(textureShader, []byte("if (false) {")) {
		t.Errorf("the shader is:\n%s", textureShader)
	}
}

package ui

import (
	"time"

	"fyne.io/fyne/v2"
	"github.com/go-gl/glfw/v3.3/glfw"
)

// fillScreen sizes a first window to most of the screen, and shrinks a remembered one that no longer fits.
// Fyne does not tell the screen's size, so it is asked of the library beneath.
func (w *window) fillScreen() {
	monitor := glfw.GetPrimaryMonitor()
	if monitor == nil {
		return
	}
	_, _, width, height := monitor.GetWorkarea()
	mode := monitor.GetVideoMode()
	w.screen = fyne.NewSize(float32(mode.Width)/w.Canvas().Scale(), float32(mode.Height)/w.Canvas().Scale())
	const titleBar = 36
	screen := fyne.NewSize(float32(width)/w.Canvas().Scale(), float32(height)/w.Canvas().Scale()-titleBar)
	size := fyne.NewSize(w.prefs.Window.Width, w.prefs.Window.Height)
	if size.Width == 0 {
		size = fyne.NewSize(screen.Width*0.98, screen.Height*0.98)
	}
	w.Resize(size.Min(screen))
	w.CenterOnScreen()
}

// dropUnusedBuffers asks for a window without depth and stencil buffers. Fyne uses neither
// but clears one for every frame, which under software OpenGL costs milliseconds.
// It must come after Fyne has started the library and before the window is shown.
func dropUnusedBuffers() {
	glfw.WindowHint(glfw.DepthBits, 0)
	glfw.WindowHint(glfw.StencilBits, 0)
}

// awaitInput handles the next input as it comes, or returns when the time is up.
func awaitInput(atMost time.Duration) { glfw.WaitEventsTimeout(atMost.Seconds()) }
